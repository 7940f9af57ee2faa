package io.epochwatch.station;

import io.epochwatch.gnss.StationRecord;

/**
 * The ingester's word on a station's link, sent every few seconds and at each change. It is the
 * only clock by which silence is judged, so a lagging consumer never looks like an outage.
 *
 * @param timeMillis the ingester's clock, in Unix milliseconds
 * @param caster the name that stations of one caster share; never holds a password
 * @param detail the cause of the state in plain words, or empty
 * @param silentSeconds since the last valid observation, or since this ingester took the station
 * @param counts what arrived since the heartbeat before
 */
public record Heartbeat(
    long timeMillis,
    String caster,
    LinkState state,
    String detail,
    double silentSeconds,
    StreamCounts counts)
    implements StationRecord {
  /** This heartbeat, with the counts of an earlier one added to its own. */
  public Heartbeat after(Heartbeat earlier) {
    return new Heartbeat(
        timeMillis, caster, state, detail, silentSeconds, earlier.counts.plus(counts));
  }
}
