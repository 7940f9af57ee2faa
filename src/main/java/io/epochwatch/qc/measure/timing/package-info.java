/** The learnt interval, gaps and steps of time. */
@NullMarked
package io.epochwatch.qc.measure.timing;

import org.jspecify.annotations.NullMarked;
