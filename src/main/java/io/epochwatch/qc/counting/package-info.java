/** Counts epochs and findings into the tallies of hours and days. */
@NullMarked
package io.epochwatch.qc.counting;

import org.jspecify.annotations.NullMarked;
