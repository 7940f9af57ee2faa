/**
 * The counters and means of a station, by system and signal. They add up over periods, so the same
 * types serve for an hour, a day and all the time since monitoring began.
 */
@NullMarked
package io.epochwatch.qc.tally;

import org.jspecify.annotations.NullMarked;
