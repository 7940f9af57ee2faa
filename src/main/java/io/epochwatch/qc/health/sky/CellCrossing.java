package io.epochwatch.qc.health.sky;

import io.epochwatch.qc.state.State;

/**
 * One satellite's way through one cell of the sky. The cell learns from it only once it has ended,
 * so that a satellite is never compared with itself.
 */
public final class CellCrossing implements State.Part {
  /** A slow or geostationary satellite's stay is cut into crossings of this many surveys. */
  private static final int MOST_SURVEYS = 40;

  int cell = SkyGrid.NONE;

  /** The station's age at the last survey that tracked the satellite. */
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

  /** How much of the time the satellite was tracked. */
  public double seenShare() {
    return (double) seen / surveys;
  }

  /** Its mean C/N0 less what was to be expected at its elevation; NaN if that is not known. */
  public double cn0OffsetDb() {
    return (double) offsetSumDb / offsets;
  }

  /** For how long that offset was measured. */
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
