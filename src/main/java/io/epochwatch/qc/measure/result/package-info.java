/** An epoch with what the checks made of it: the values that they share. */
@NullMarked
package io.epochwatch.qc.measure.result;

import org.jspecify.annotations.NullMarked;
