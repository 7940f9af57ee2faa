package io.epochwatch.input.filter;

import java.util.Arrays;

/**
 * Tells whether one signal's phases follow its codes. Between two epochs both must show the same
 * change of range. Differences between satellites are compared, so that no clock matters.
 */
final class PhaseCodeConsistencyCheck {
  /** Over less, a phone's code noise would hide what the phase does. */
  private static final double LEAST_CHANGE_METERS = 1000;

  private static final double NOISE_METERS = 20;

  /** Half of the 4 % that lie between the wavelengths of L2 and L5. */
  private static final double TOLERANCE = 0.02;

  private static final int VOTES = 8;

  /** Slips and bad satellites spoil some votes, but a wrong column spoils all. */
  private static final int LEAST_AGREEING = 2;

  // From a GPS satellite overhead to a geostationary one at the horizon, with room for clocks.
  private static final double NEAREST_METERS = 1.5e7;
  private static final double FARTHEST_METERS = 5e7;

  /** What is wrong with a signal's columns. */
  enum Flaw {
    NONE,
    PHASE_REVERSED,
    PHASE_STILL,
    PHASE_SCALED,
    CODE_NO_RANGE,
    CODE_COPIED;

    boolean spoilsCode() {
      return this == CODE_NO_RANGE || this == CODE_COPIED;
    }

    boolean spoilsPhase() {
      return this != NONE && this != CODE_COPIED;
    }
  }

  private final double[] ratios = new double[VOTES];
  private int votes;
  private int agreeing;
  private int noRanges;
  private int copiesInARow;
  private double codeBefore = Double.NaN;
  private double phaseBefore;
  private Flaw flaw = Flaw.NONE;
  private double ratio = 1;

  Flaw flaw() {
    return copiesInARow >= VOTES ? Flaw.CODE_COPIED : flaw;
  }

  /** By how much the phase changes for each metre of the code. */
  double ratio() {
    return ratio;
  }

  /** The satellites that follow are of another pair of epochs. */
  void beginStep() {
    codeBefore = Double.NaN;
  }

  /** The ionosphere and noise never leave two bands' codes equal to the millimetre for long. */
  void compareCodes(double codeMeters, double otherBandMeters) {
    if (!Double.isNaN(codeMeters + otherBandMeters)) {
      copiesInARow = codeMeters == otherBandMeters ? Math.min(VOTES, copiesInARow + 1) : 0;
    }
  }

  /** One satellite's code, and the changes of its code and its phase over the step. */
  void add(double codeMeters, double codeChangeMeters, double phaseChangeMeters) {
    double code = codeChangeMeters - codeBefore;
    double phase = phaseChangeMeters - phaseBefore;
    codeBefore = codeChangeMeters;
    phaseBefore = phaseChangeMeters;
    if (Math.max(Math.abs(code), Math.abs(phase)) >= LEAST_CHANGE_METERS) {
      ratios[votes++] = phase / code;
      agreeing += Math.abs(phase - code) < NOISE_METERS + TOLERANCE * Math.abs(code) ? 1 : 0;
      noRanges += codeMeters < NEAREST_METERS || codeMeters > FARTHEST_METERS ? 1 : 0;
      if (votes == VOTES) {
        decide();
      }
    }
  }

  private void decide() {
    Arrays.sort(ratios);
    ratio = ratios[VOTES / 2];
    // A wrong column is wrong by one factor for all satellites; mere noise and slips are not.
    boolean alike = ratios[VOTES - 2] - ratios[1] < TOLERANCE * Math.max(1, Math.abs(ratio));
    if (agreeing >= LEAST_AGREEING) {
      flaw = Flaw.NONE;
    } else if (noRanges > VOTES / 2) {
      flaw = Flaw.CODE_NO_RANGE;
    } else if (alike && Math.abs(ratio + 1) < TOLERANCE) {
      flaw = Flaw.PHASE_REVERSED;
    } else if (alike) {
      flaw = Math.abs(ratio) < TOLERANCE ? Flaw.PHASE_STILL : Flaw.PHASE_SCALED;
    }
    votes = 0;
    agreeing = 0;
    noRanges = 0;
  }
}
