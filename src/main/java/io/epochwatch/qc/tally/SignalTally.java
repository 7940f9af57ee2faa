package io.epochwatch.qc.tally;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;

/**
 * The counts of one signal, such as GPS 1C, over a period, with its mean C/N0 and multipath. It is
 * the lowest level of a station's {@link Tally}.
 */
public final class SignalTally extends Counts<SignalTally.Count> {
  /** Each counts satellite-epochs. */
  public enum Count {
    CODES,
    PHASES,
    /** With a phase, or with a code where the signal comes without a phase. */
    OBSERVED,
    OBSERVED_ABOVE_MASK,
    /** Observed from a satellite that has no orbit, is unhealthy or stands below the horizon. */
    WITHOUT_ELEVATION,
    /** Above the horizon. */
    EXPECTED,
    EXPECTED_ABOVE_MASK,
    SLIPS,
    EPOCH_INTERRUPTIONS,
    SATELLITE_INTERRUPTIONS,
    SIGNAL_INTERRUPTIONS,
    /** Codes that were kept out of multipath, as outliers or jumps. */
    MULTIPATH_OUTLIERS
  }

  private static final EnumDictionary<Count> COUNTS =
      new EnumDictionary<>(
          Count.class,
          "CODES",
          "PHASES",
          "OBSERVED",
          "OBSERVED_ABOVE_MASK",
          "WITHOUT_ELEVATION",
          "EXPECTED",
          "EXPECTED_ABOVE_MASK",
          "SLIPS",
          "EPOCH_INTERRUPTIONS",
          "SATELLITE_INTERRUPTIONS",
          "SIGNAL_INTERRUPTIONS");

  private final Mean cn0DbHz = new Mean();
  private final Mean shortMultipathMeters = new Mean();
  private final Mean longMultipathMeters = new Mean();
  private final Mean gradedMultipathMeters = new Mean();
  private long satelliteBits;

  SignalTally() {
    super(COUNTS);
  }

  /** The number of satellites that delivered the signal. */
  public int satellites() {
    return Long.bitCount(satelliteBits);
  }

  /** The share of expected observations above the mask that came; NaN without orbits. */
  public double completeness() {
    return (double) count(Count.OBSERVED_ABOVE_MASK) / count(Count.EXPECTED_ABOVE_MASK);
  }

  /**
   * The mean C/N0. Like the multipath means, it leaves out satellites that are known to be below
   * the mask.
   */
  public Mean cn0DbHz() {
    return cn0DbHz;
  }

  public Mean shortMultipathMeters() {
    return shortMultipathMeters;
  }

  public Mean longMultipathMeters() {
    return longMultipathMeters;
  }

  /**
   * The mean long-window multipath above the graded mask, while the signal is on one of the {@link
   * MainBands}.
   */
  public Mean gradedMultipathMeters() {
    return gradedMultipathMeters;
  }

  /** Adds observations that were due above the horizon, and those of them above the mask. */
  public void expect(long aboveHorizon, long aboveMask) {
    add(Count.EXPECTED, aboveHorizon);
    add(Count.EXPECTED_ABOVE_MASK, aboveMask);
  }

  public void addSatellite(Satellite satellite) {
    satelliteBits |= 1L << (satellite.number() - 1);
  }

  void addAll(SignalTally other) {
    addCounts(other);
    cn0DbHz.add(other.cn0DbHz);
    shortMultipathMeters.add(other.shortMultipathMeters);
    longMultipathMeters.add(other.longMultipathMeters);
    gradedMultipathMeters.add(other.gradedMultipathMeters);
    satelliteBits |= other.satelliteBits;
  }

  @Override
  public void transfer(State state) {
    super.transfer(state);
    cn0DbHz.transfer(state);
    shortMultipathMeters.transfer(state);
    longMultipathMeters.transfer(state);
    satelliteBits = state.of(satelliteBits);
    if (state.version() >= 2) {
      gradedMultipathMeters.transfer(state);
    }
  }
}
