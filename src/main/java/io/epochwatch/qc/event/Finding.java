package io.epochwatch.qc.event;

import io.epochwatch.gnss.GpsTime;

/** Something that quality control found; an event without its station. */
public sealed interface Finding permits Slip, ClockJump, Displacement {
  /** The time tag of the epoch at which it is dated. */
  GpsTime time();
}
