package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.qc.phase.SatellitePhases;
import io.epochwatch.qc.phase.SatellitePhases.Phase;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One satellite's carrier phase at the end B of a baseline minus that at its start A, as an
 * observation equation for {@link BaselineFilter}:
 *
 * <pre>
 * y = −gB·v + (gA − gB)·a + mB ΔZ + (mB − mA) Z + ambiguity + receiver clocks
 * </pre>
 *
 * Here v is the correction to the vector from A to B, and a that to A's position. Z is the zenith
 * delay at A that the troposphere model leaves, ΔZ is B's minus A's, and m is the mapping function.
 * The gradient g is the line of sight, plus a small term because the modelled delay falls with
 * height.
 *
 * <p>The phase is a combination {@code α L1 + (1 − α) L2} of two bands that both ends have. α
 * minimises the sum of the noise and of the ionosphere that is to be expected over the baseline's
 * length. That gives the mean of the bands on a baseline of 100 m, and nearly the ionosphere-free
 * combination from 10 km on.
 *
 * @param bands the two RINEX band numbers, as bits
 * @param arcWindows the age, in two-minute windows, of the youngest of the four phase arcs (two
 *     bands at two ends)
 * @param partials the coefficients of the filter's first {@link BaselineFilter#PARAMETERS} states
 */
@SuppressWarnings("ArrayRecordComponent")
record SingleDifference(
    Satellite satellite,
    int bands,
    int arcWindows,
    double meters,
    double variance,
    double[] partials) {

  /** The noise and multipath of one phase at the zenith. The filter scales it to fit the data. */
  private static final double PHASE_SIGMA_METERS = 0.002;

  /** Satellites differ in power by this much. */
  private static final double USUAL_WEAKNESS_DB = 2;

  /** Thermal noise alone would give 1. This fitted the real baselines under trees better. */
  private static final double LOSS_EXPONENT = 1.5;

  /** The difference of the L1 delay for each metre of the baseline, as near the solar maximum. */
  private static final double IONOSPHERE_PER_METER = 3e-6;

  /** The random walk of a satellite's clock, which does not cancel if the two time tags differ. */
  private static final double CLOCK_VARIANCE_PER_SECOND = 0.003 * 0.003;

  /** How much the zenith delay of the standard atmosphere falls with each metre of height. */
  private static final double DELAY_PER_METER_OF_HEIGHT = 3.2e-4;

  /** Closer bands, such as E5a and E5b, would multiply the noise many times. */
  private static final double LEAST_SPACING_HZ = 200e6;

  /**
   * One end of the baseline.
   *
   * @param up the unit vector to the zenith
   * @param shift the position to which the filter's corrections apply, minus the one for which the
   *     snapshot was modelled
   */
  record End(PhaseSnapshot snapshot, Vector3 up, Vector3 shift) {}

  /** The difference of one band. */
  private record Band(Phase a, Phase b, double hertz) {
    double meters() {
      return b.residualMeters() - a.residualMeters();
    }

    int arcWindows() {
      return Math.min(a.arcWindows(), b.arcWindows());
    }

    double variance(double sineA, double sineB) {
      return phaseVariance(sineA, a.weaknessDb()) + phaseVariance(sineB, b.weaknessDb());
    }

    /** The band's ionospheric delay for each metre on L1. */
    double ionosphereFactor() {
      return square(Physics.L1_HZ / hertz);
    }
  }

  /** The differences of all satellites that both ends have on the same two bands, in order. */
  static List<SingleDifference> between(End a, End b, double lengthMeters) {
    List<SingleDifference> differences = new ArrayList<>();
    List<SatellitePhases> atB = b.snapshot.satellites();
    int next = 0;
    for (SatellitePhases one : a.snapshot.satellites()) {
      while (next < atB.size() && atB.get(next).satellite().compareTo(one.satellite()) < 0) {
        next++;
      }
      if (next < atB.size() && atB.get(next).satellite() == one.satellite()) {
        SingleDifference difference = of(a, one, b, atB.get(next++), lengthMeters);
        if (difference != null && Double.isFinite(difference.meters + difference.variance)) {
          differences.add(difference);
        }
      }
    }
    return differences;
  }

  private static @Nullable SingleDifference of(
      End a, SatellitePhases atA, End b, SatellitePhases atB, double lengthMeters) {
    List<Band> bands = sharedBands(atA, atB);
    if (bands.size() < 2) {
      return null;
    }
    Band first = bands.get(0);
    Band second = bands.get(1);
    double alpha = weightOfFirst(first, second, lengthMeters);
    double sineA = atA.lineOfSight().dot(a.up);
    double sineB = atB.lineOfSight().dot(b.up);
    double mappingA = wetMapping(sineA);
    double mappingB = wetMapping(sineB);
    Vector3 gradientA = atA.lineOfSight().plus(a.up.times(DELAY_PER_METER_OF_HEIGHT * mappingA));
    Vector3 gradientB = atB.lineOfSight().plus(b.up.times(DELAY_PER_METER_OF_HEIGHT * mappingB));
    double toEphemerisOfA =
        atB.lineOfSight().dot(atB.position().minus(atA.position()))
            - (atB.clockMeters() - atA.clockMeters());
    double meters =
        alpha * first.meters()
            + (1 - alpha) * second.meters()
            + toEphemerisOfA
            + gradientB.dot(b.shift)
            - gradientA.dot(a.shift);
    double apartSeconds = Math.abs(a.snapshot.offsetMillis() - b.snapshot.offsetMillis()) / 1000.0;
    double variance =
        square(alpha) * first.variance(sineA, sineB)
            + square(1 - alpha) * second.variance(sineA, sineB)
            + CLOCK_VARIANCE_PER_SECOND * apartSeconds;
    Vector3 common = gradientA.minus(gradientB);
    return new SingleDifference(
        atA.satellite(),
        1 << first.a.signal().band() | 1 << second.a.signal().band(),
        Math.min(first.arcWindows(), second.arcWindows()),
        meters,
        variance,
        new double[] {
          -gradientB.x(),
          -gradientB.y(),
          -gradientB.z(),
          common.x(),
          common.y(),
          common.z(),
          mappingB,
          mappingB - mappingA
        });
  }

  /** The first band that both ends have, and the next one that is far enough from it. */
  private static List<Band> sharedBands(SatellitePhases atA, SatellitePhases atB) {
    List<Band> bands = new ArrayList<>(2);
    for (Phase a : atA.phases()) {
      double hertz = a.signal().frequencyHz(atA.channel());
      for (Phase b : atB.phases()) {
        if (hertz == b.signal().frequencyHz(atB.channel())
            && (bands.isEmpty()
                || (bands.size() == 1
                    && Math.abs(hertz - bands.get(0).hertz) > LEAST_SPACING_HZ))) {
          bands.add(new Band(a, b, hertz));
        }
      }
    }
    return bands;
  }

  /** The α that minimises {@code σ² (α² + (1 − α)²) + I² (α μ1 + (1 − α) μ2)²}. */
  private static double weightOfFirst(Band first, Band second, double lengthMeters) {
    double noise = 2 * square(PHASE_SIGMA_METERS);
    double ionosphere = square(IONOSPHERE_PER_METER * lengthMeters);
    double apart = second.ionosphereFactor() - first.ionosphereFactor();
    return (noise + ionosphere * second.ionosphereFactor() * apart)
        / (2 * noise + ionosphere * square(apart));
  }

  /**
   * The variance grows towards the horizon. A signal that is weaker than its elevation explains has
   * come through foliage or round an edge, and its variance grows further with the loss, as in the
   * SIGMA-Δ model.
   */
  private static double phaseVariance(double sineOfElevation, int weaknessDb) {
    double byElevation = (1 + 1 / square(sineOfElevation)) / 2;
    double loss = StrictMath.pow(10, (weaknessDb - USUAL_WEAKNESS_DB) / 10) / byElevation;
    return square(PHASE_SIGMA_METERS)
        * byElevation
        * (loss > 1 ? StrictMath.pow(loss, LOSS_EXPONENT) : 1);
  }

  /** Chao's (1972) mapping function for the wet delay. */
  private static double wetMapping(double sine) {
    double tangent = sine / Math.sqrt(Math.max(1e-12, 1 - sine * sine));
    return 1 / (sine + 0.00035 / (tangent + 0.017));
  }

  private static double square(double value) {
    return value * value;
  }
}
