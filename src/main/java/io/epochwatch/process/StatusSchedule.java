package io.epochwatch.process;

import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import java.util.function.IntSupplier;

/**
 * Decides at which of its heartbeats a station publishes its status. Normally that is at each one,
 * every 5 s. But a status costs more than an epoch, and little in it changes while the data flows.
 * So in a processor with many stations, such a station leaves out every second status.
 */
final class StatusSchedule {
  /** With up to this many stations, all their statuses take under 1% of a core. */
  static final int MANY_STATIONS = 200;

  private final IntSupplier stations;
  private boolean wasDelivering;
  private boolean isOwnTurn;

  /**
   * @param stations supplies the number of stations in this processor
   */
  StatusSchedule(String station, IntSupplier stations) {
    this.stations = stations;
    // Stations that start together take turns.
    isOwnTurn = (station.hashCode() & 1) == 0;
  }

  /** Must be called once for each heartbeat. */
  boolean isDueAt(Heartbeat heartbeat) {
    boolean delivers =
        heartbeat.state() == LinkState.UP && heartbeat.silentSeconds() < Heartbeat.SILENT_SECONDS;
    boolean steady = delivers && wasDelivering;
    wasDelivering = delivers;
    isOwnTurn = !isOwnTurn;
    return isOwnTurn || !steady || stations.getAsInt() <= MANY_STATIONS;
  }
}
