/** The rate of TEC and its index, ROTI. */
@NullMarked
package io.epochwatch.qc.ionosphere;

import org.jspecify.annotations.NullMarked;
