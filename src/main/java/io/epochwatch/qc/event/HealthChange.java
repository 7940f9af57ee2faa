package io.epochwatch.qc.event;

import io.epochwatch.gnss.GpsTime;
import java.util.List;

/** A station's health has changed, or its list of problems has. */
public record HealthChange(
    GpsTime time, HealthState state, HealthState previous, List<Problem> problems)
    implements Finding {}
