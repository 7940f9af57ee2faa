package io.epochwatch.station;

import io.epochwatch.gnss.StationRecord;

/** The operator's word that the station's present behaviour is its new normal. */
public record AcceptNormal() implements StationRecord {}
