package io.epochwatch.qc.event;

import io.epochwatch.gnss.GpsTime;

/** A reset of the receiver's clock by whole milliseconds, and where it shows. */
public record ClockJump(
    GpsTime time, int milliseconds, boolean code, boolean phase, boolean timeTag)
    implements Finding {}
