package io.epochwatch.qc.health.sky;

import io.epochwatch.qc.state.State;

/**
 * Accumulates one satellite's C/N0 and tracking while it crosses one cell of the {@link SkyGrid}.
 * The {@link SkyBaseline} learns from a crossing only after it has ended, so that a pass is never
 * compared with itself.
 */
public final class CellCrossing implements State.Part {
  /**
   * A slow or geostationary satellite starts a new crossing after this many sky scans (20 minutes).
   */
  private static final int MOST_SURVEYS = 40;

  int cell = SkyGrid.NONE;

  /** The sky baseline's age when the satellite was last tracked. */
  int seenSeconds;

  private int surveys;
  private int seen;
  private int offsets;
  private float offsetSumDb;

  public int cell() {
    return cell;
  }

  public double seconds() {
    return surveys * SkyBaseline.SCAN_SECONDS;
  }

  /** Returns the share of the crossing during which the satellite was tracked. */
  public double seenShare() {
    return (double) seen / surveys;
  }

  /** Returns the mean C/N0 minus the value expected at this elevation, or NaN if it is unknown. */
  public double cn0OffsetDb() {
    return (double) offsetSumDb / offsets;
  }

  /** Returns how long {@link #cn0OffsetDb} was measured for. */
  public double cn0Seconds() {
    return offsets * SkyBaseline.SCAN_SECONDS;
  }

  boolean endsBefore(int nextCell) {
    return nextCell != cell || surveys >= MOST_SURVEYS;
  }

  void begin(int nextCell) {
    cell = nextCell;
    surveys = 0;
    seen = 0;
    offsets = 0;
    offsetSumDb = 0;
  }

  void add(boolean tracked, double offsetDb) {
    surveys++;
    seen += tracked ? 1 : 0;
    if (!Double.isNaN(offsetDb)) {
      offsets++;
      offsetSumDb += (float) offsetDb;
    }
  }

  @Override
  public void transfer(State state) {
    seenSeconds = state.of(seenSeconds);
    cell = state.of(cell);
    if (cell != SkyGrid.NONE) {
      surveys = state.of(surveys);
      seen = state.of(seen);
      offsets = state.of(offsets);
      offsetSumDb = state.of(offsetSumDb);
    }
  }
}
