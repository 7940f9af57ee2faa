package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rinex.header.ObservationType;
import java.util.List;

/**
 * The observed and expected counts of one observation type, such as GPS {@code L1C}, in an Anubis
 * report. They are kept both above the horizon and above the elevation mask. "Have" is Anubis's
 * word for observed.
 */
public final class TypeFigures {
  /** The elevations above which observations are counted. */
  public static final List<Integer> LEVELS_DEGREES = List.of(0, 5, 10, 15, 20, 30, 50, 70);

  private final String name;
  private final ObservationType.Kind kind;
  private final Signal signal;
  private final double maskDegrees;
  private final PhaseBreakCounts breaks;
  final long[] aboveLevel = new long[LEVELS_DEGREES.size()];
  long satelliteBits;
  long have;
  long aboveMask;
  long horizonPassEpochs;
  long maskPassEpochs;

  TypeFigures(
      String name,
      ObservationType.Kind kind,
      Signal signal,
      double maskDegrees,
      PhaseBreakCounts breaks) {
    this.breaks = breaks;
    this.name = name;
    this.kind = kind;
    this.signal = signal;
    this.maskDegrees = maskDegrees;
  }

  public String name() {
    return name;
  }

  public ObservationType.Kind kind() {
    return kind;
  }

  public Signal signal() {
    return signal;
  }

  public int satellites() {
    return Long.bitCount(satelliteBits);
  }

  public boolean cameFrom(int satelliteNumber) {
    return satelliteNumber <= Satellite.MAX_NUMBER
        && (satelliteBits >>> (satelliteNumber - 1) & 1) != 0;
  }

  public long have() {
    return have;
  }

  /** Whether the system's passes are known, and so the expected counts. */
  public boolean hasExpectation() {
    return horizonPassEpochs > 0 && aboveLevel[0] > 0;
  }

  /** The observations that lack a positive elevation. */
  public long withoutElevation() {
    return have - aboveLevel[0];
  }

  public long expected() {
    return Math.max(have, horizonPassEpochs + withoutElevation());
  }

  public long expectedAboveMask() {
    return Math.max(haveAboveMask(), maskPassEpochs + presumedAboveMask());
  }

  public long haveAboveMask() {
    return aboveMask + presumedAboveMask();
  }

  /** Observations without an elevation are taken to be spread evenly from 0° to 90°. */
  private long presumedAboveMask() {
    return (long) (withoutElevation() * (1 - maskDegrees / 90));
  }

  /** By the index of {@link #LEVELS_DEGREES}. */
  public long aboveLevel(int level) {
    return aboveLevel[level];
  }

  /** The tracking breaks of this signal's phase. */
  public PhaseBreakCounts breaks() {
    return breaks;
  }
}
