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

  private final IntSupplier stationCount;
  private boolean wasDelivering;
  private boolean hadLastTurn;

  /**
   * @param stationCount supplies the number of stations in this processor
   */
  StatusSchedule(String station, IntSupplier stationCount) {
    this.stationCount = stationCount;
    // Stations that start together take turns.
    hadLastTurn = station.hashCode() % 2 == 0;
  }

  /** Must be called once for each heartbeat. */
  boolean isDueAt(Heartbeat heartbeat) {
    boolean delivers =
        heartbeat.state() == LinkState.UP && heartbeat.silentSeconds() < Heartbeat.SILENT_SECONDS;
    boolean steady = delivers && wasDelivering;
    wasDelivering = delivers;
    boolean isOwnTurn = !hadLastTurn;
    hadLastTurn = isOwnTurn;
    return isOwnTurn || !steady || stationCount.getAsInt() <= MANY_STATIONS;
  }
}
