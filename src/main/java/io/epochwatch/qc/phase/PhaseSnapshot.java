package io.epochwatch.qc.phase;

import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * One station's carrier phases at its first epoch in a two-minute window of GPS time. The snapshots
 * of neighbouring stations are differenced to measure the baseline between them, and so to check
 * their coordinates. A snapshot holds all that a baseline needs from this end, so its reader needs
 * no orbits, antenna models or configuration.
 *
 * @param flow {@code RECORDING} or {@code STREAMING}; or {@code LEAVING} in a last, empty snapshot
 *     when the file has ended or the station was removed
 * @param window the number of the window, counted from the start of GPS time
 * @param offsetMillis the epoch's time tag minus the start of the window
 * @param leapSeconds GPS time minus UTC
 * @param satellites those with phases on two bands or more, in order; empty unless the snapshot is
 *     {@code USABLE}
 */
public record PhaseSnapshot(
    DataOrigin origin,
    DataFlow flow,
    long window,
    int offsetMillis,
    int leapSeconds,
    Content content,
    AntennaSetup setup,
    List<SatellitePhases> satellites) {

  /**
   * Multipath and the troposphere change over minutes, so more frequent phases would add little.
   */
  public static final int WINDOW_SECONDS = 120;

  public static final int WINDOWS_PER_HOUR = 3600 / WINDOW_SECONDS;

  private static final long WINDOW_NANOS = WINDOW_SECONDS * GpsTime.NANOS_PER_SECOND;

  private static final PhaseSnapshot BLANK =
      new PhaseSnapshot(
          DataOrigin.LIVE,
          DataFlow.LEAVING,
          0,
          0,
          0,
          Content.NO_ORBITS,
          AntennaSetup.BLANK,
          List.of());

  /** Whether the snapshot can be used for a baseline, or else why not. */
  public enum Content {
    USABLE,
    NO_ORBITS,
    /** Too few satellites have a phase on two bands, so the ionosphere cannot be removed. */
    ONE_BAND,
    /** The antenna is moving, or the data are frozen or come from two receivers. */
    UNSTEADY
  }

  public PhaseSnapshot {
    satellites = List.copyOf(satellites);
  }

  /** The window of an epoch. A tag that is a few milliseconds early counts as on time. */
  public static long windowOf(GpsTime tag) {
    return Math.floorDiv(tag.nanos() + GpsTime.TAG_TOLERANCE_NANOS, WINDOW_NANOS);
  }

  public static GpsTime startOf(long window) {
    return new GpsTime(window * WINDOW_NANOS);
  }

  /**
   * Serializes the record. The first byte is the format version, which is that of all stored state.
   */
  public byte[] toBytes() {
    return State.save(state -> transfer(state, this));
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws LaterFormatException if a later release wrote it
   * @throws io.epochwatch.failure.BadInputException if it is damaged
   */
  public static PhaseSnapshot fromBytes(byte[] bytes) {
    PhaseSnapshot[] read = {BLANK};
    State.restore(bytes, state -> read[0] = transfer(state, BLANK));
    return read[0];
  }

  private static PhaseSnapshot transfer(State state, PhaseSnapshot value) {
    return new PhaseSnapshot(
        state.of(value.origin),
        state.of(value.flow),
        state.of(value.window),
        state.of(value.offsetMillis),
        state.of(value.leapSeconds),
        state.of(value.content),
        AntennaSetup.transfer(state, value.setup),
        state.list(value.satellites, SatellitePhases.BLANK, SatellitePhases::transfer));
  }
}
