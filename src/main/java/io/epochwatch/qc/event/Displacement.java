package io.epochwatch.qc.event;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;

/** A sudden movement of the antenna, dated at the first epoch after it. */
public record Displacement(GpsTime time, Enu offset) implements Finding {}
