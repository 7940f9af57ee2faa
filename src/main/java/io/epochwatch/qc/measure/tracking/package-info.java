/**
 * Records which signals a station tracks, finds interruptions of tracking, and counts the
 * observations that should have arrived, from which completeness is computed.
 */
@NullMarked
package io.epochwatch.qc.measure.tracking;

import org.jspecify.annotations.NullMarked;
