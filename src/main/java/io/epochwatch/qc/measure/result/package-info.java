/**
 * The results of the measurements on one epoch, which health checks, counters and reports read.
 * {@link io.epochwatch.qc.measure.result.CheckedEpoch} holds them all. As in the epoch itself, a
 * <i>slot</i> is the index of a satellite, and a <i>row</i> the index of one signal of one
 * satellite.
 */
@NullMarked
package io.epochwatch.qc.measure.result;

import org.jspecify.annotations.NullMarked;
