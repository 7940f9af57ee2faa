package io.epochwatch.qc.event;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.station.LinkState;

/** The connection to a station's source has changed its state. */
public record LinkChange(
    GpsTime time, LinkState state, LinkState previous, String caster, String detail)
    implements Finding {}
