/** The rate of TEC and its index, ROTI. */
@NullMarked
package io.epochwatch.qc.measure.ionosphere;

import org.jspecify.annotations.NullMarked;
