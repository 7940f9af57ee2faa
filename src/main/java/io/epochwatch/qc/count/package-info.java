/**
 * Counts a station's epochs, observations, slips and gaps into the tallies of each hour and day.
 * Summary events, reports, the status and the history all take their figures from these counts.
 */
@NullMarked
package io.epochwatch.qc.count;

import org.jspecify.annotations.NullMarked;
