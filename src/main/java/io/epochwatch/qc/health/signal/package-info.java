/** The symptoms of bad reception: weak, lost, slipping or reflected signals. */
@NullMarked
package io.epochwatch.qc.health.signal;

import org.jspecify.annotations.NullMarked;
