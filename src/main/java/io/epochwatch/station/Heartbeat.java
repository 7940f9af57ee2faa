package io.epochwatch.station;

import io.epochwatch.gnss.StationRecord;

/**
 * The ingester's report on a station's connection, sent every few seconds and at each change of
 * state. It travels in order with the station's epochs. Outages are measured only by heartbeats,
 * never by the processor's own clock, so a lagging consumer does not look like a silent station.
 *
 * @param timeMillis the ingester's clock, in Unix milliseconds
 * @param caster the name that stations of one caster share; never holds a password
 * @param detail the cause of the state in plain words, or empty
 * @param silentSeconds the time since the last valid observation, or since this ingester took over
 *     the station
 * @param counts what has arrived since the previous heartbeat
 */
public record Heartbeat(
    long timeMillis,
    String caster,
    LinkState state,
    String detail,
    double silentSeconds,
    StreamCounts counts)
    implements StationRecord {

  /**
   * A station counts as silent after this long without an observation. Its heartbeats then come at
   * this interval too.
   */
  public static final int SILENT_SECONDS = 2;

  /** This heartbeat, with the counts of an earlier one added to its own. */
  public Heartbeat after(Heartbeat earlier) {
    return new Heartbeat(
        timeMillis, caster, state, detail, silentSeconds, earlier.counts.plus(counts));
  }
}
