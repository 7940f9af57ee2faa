/** Measures ionospheric activity as the rate of TEC (ROT) and the rate of TEC index (ROTI). */
@NullMarked
package io.epochwatch.qc.measure.ionosphere;

import org.jspecify.annotations.NullMarked;
