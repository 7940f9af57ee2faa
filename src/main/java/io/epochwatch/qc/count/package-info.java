/** Counts epochs and findings into the tallies of hours and days. */
@NullMarked
package io.epochwatch.qc.count;

import org.jspecify.annotations.NullMarked;
