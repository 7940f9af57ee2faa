package io.epochwatch.qc.event;

import io.epochwatch.gnss.GpsTime;

/** Something that quality control found; an {@link Event} without its station. */
public sealed interface Finding
    permits Slip, ClockJump, Displacement, Gap, LinkChange, HealthChange, MetadataChange, Summary {
  /**
   * The time tag of the epoch at which it is dated, or the time of the heartbeat that told of it.
   */
  GpsTime time();
}
