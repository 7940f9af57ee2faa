/** Which signals came, which were interrupted, and which should have come. */
@NullMarked
package io.epochwatch.qc.measure.tracking;

import org.jspecify.annotations.NullMarked;
