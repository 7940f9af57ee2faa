/** Finds and sizes cycle slips in the change of every carrier phase between two epochs. */
@NullMarked
package io.epochwatch.qc.measure.slip;

import org.jspecify.annotations.NullMarked;
