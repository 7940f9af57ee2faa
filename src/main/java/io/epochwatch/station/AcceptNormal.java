package io.epochwatch.station;

import io.epochwatch.gnss.StationRecord;

/**
 * An operator's command to accept a station's current behaviour as normal, for example after a
 * planned change of antenna. It travels with the station's other records, and makes the health
 * checks learn their baselines anew.
 */
public record AcceptNormal() implements StationRecord {}
