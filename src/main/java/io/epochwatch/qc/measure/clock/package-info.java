/**
 * Detects receiver clock jumps: the resets by whole milliseconds with which many receivers keep
 * their clock close to GNSS time.
 */
@NullMarked
package io.epochwatch.qc.measure.clock;

import org.jspecify.annotations.NullMarked;
