package io.epochwatch.input.filter;

import java.util.Arrays;

/**
 * Tests whether the phase and code columns of one signal measure the same range, to find
 * mislabelled columns in a RINEX file.
 *
 * <p>It forms differences between two epochs and then between two satellites, which cancels the
 * receiver clock. With the phase in metres, {@code ratio = ∇Δphase / ∇Δcode} should be 1. A
 * decision is made from every eight such samples: a common ratio of -1 means a reversed sign, 0 a
 * column that is no phase, and any other value a wrong band or unit. It also detects a code that is
 * a copy of another band's.
 */
final class PhaseCodeConsistencyCheck {
  /**
   * Smaller double differences are not used, because a phone's code noise would dominate the ratio.
   */
  private static final double LEAST_CHANGE_METERS = 1000;

  private static final double NOISE_METERS = 20;

  /** The tolerance of the ratio: half of the 4 % by which the wavelengths of L2 and L5 differ. */
  private static final double TOLERANCE = 0.02;

  private static final int SAMPLES = 8;

  /**
   * This many samples in which phase and code agree clear the signal. Slips and bad satellites
   * spoil some samples, but a wrong column spoils all.
   */
  private static final int LEAST_AGREEING = 2;

  // Possible pseudoranges: from a GPS satellite overhead to a geostationary one at the horizon,
  // with a margin for clock offsets.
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

  private final double[] ratios = new double[SAMPLES];
  private int samples;
  private int agreeing;
  private int outOfRange;
  private int copiesInARow;
  private double codeBefore = Double.NaN;
  private double phaseBefore;
  private Flaw flaw = Flaw.NONE;
  private double ratio = 1;

  Flaw flaw() {
    return copiesInARow >= SAMPLES ? Flaw.CODE_COPIED : flaw;
  }

  /** By how much the phase changes for each metre of the code. */
  double ratio() {
    return ratio;
  }

  /** Starts a new pair of epochs, so that satellites of different pairs are not differenced. */
  void beginStep() {
    codeBefore = Double.NaN;
  }

  /**
   * Counts consecutive codes that equal another band's. Real ones differ, by ionosphere and noise.
   */
  void compareCodes(double codeMeters, double otherBandMeters) {
    if (!Double.isNaN(codeMeters + otherBandMeters)) {
      copiesInARow = codeMeters == otherBandMeters ? Math.min(SAMPLES, copiesInARow + 1) : 0;
    }
  }

  /** One satellite's code, and the changes of its code and its phase over the step. */
  void add(double codeMeters, double codeChangeMeters, double phaseChangeMeters) {
    double code = codeChangeMeters - codeBefore;
    double phase = phaseChangeMeters - phaseBefore;
    codeBefore = codeChangeMeters;
    phaseBefore = phaseChangeMeters;
    if (Math.max(Math.abs(code), Math.abs(phase)) >= LEAST_CHANGE_METERS) {
      ratios[samples++] = phase / code;
      agreeing += Math.abs(phase - code) < NOISE_METERS + TOLERANCE * Math.abs(code) ? 1 : 0;
      outOfRange += codeMeters < NEAREST_METERS || codeMeters > FARTHEST_METERS ? 1 : 0;
      if (samples == SAMPLES) {
        decide();
      }
    }
  }

  private void decide() {
    Arrays.sort(ratios);
    ratio = ratios[SAMPLES / 2];
    // A wrong column is wrong by one factor for all satellites; mere noise and slips are not.
    boolean alike = ratios[SAMPLES - 2] - ratios[1] < TOLERANCE * Math.max(1, Math.abs(ratio));
    if (agreeing >= LEAST_AGREEING) {
      flaw = Flaw.NONE;
    } else if (outOfRange > SAMPLES / 2) {
      flaw = Flaw.CODE_NO_RANGE;
    } else if (alike && Math.abs(ratio + 1) < TOLERANCE) {
      flaw = Flaw.PHASE_REVERSED;
    } else if (alike) {
      flaw = Math.abs(ratio) < TOLERANCE ? Flaw.PHASE_STILL : Flaw.PHASE_SCALED;
    }
    samples = 0;
    agreeing = 0;
    outOfRange = 0;
  }
}
