package io.epochwatch.rtcm.rover;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rtcm.frame.Millis;
import java.util.Arrays;

/**
 * Tests whether one satellite's phases, codes and Dopplers agree with each other over time. None of
 * the tests needs an orbit, or depends on the receiver's clock or on the antenna's motion.
 *
 * <ul>
 *   <li><b>Divergence.</b> Phase minus code, {@code λφ − P}, changes only by the ionosphere and by
 *       multipath. It diverges if it changes by more than {@code (1 m + 0.05 m/s × Δt) × (f₁/f)²}
 *       in three successive spans, and by about the same amount in each. Noise, multipath and a
 *       single jump are not so steady. The spans are 5 s long.
 *   <li><b>Drift.</b> Spans of 25 s show a slower divergence, and two bands a far slower one: see
 *       {@link WideLaneDrift}.
 *   <li><b>Noise.</b> The third difference in time of the geometry-free phase, {@code λ₁φ₁ − λ₂φ₂},
 *       removes a smooth ionosphere, and leaves √40 times the noise of one phase.
 *   <li><b>Doppler.</b> It is reversed if {@code λD} equals the code's rate instead of its
 *       negative.
 * </ul>
 */
final class SatelliteArcs {
  // A little under 5 s and 25 s, because time tags may be some milliseconds early.
  private static final long SHORT_SPAN_MILLIS = 4_900;
  private static final long LONG_SPAN_MILLIS = 24_900;

  private static final int STEADY_SPANS = 3;

  /** A change is steady if it differs from the last one by less than this share of the smaller. */
  private static final double STEADY_SHARE = 0.5;

  /** Allows for code multipath. */
  private static final double DIVERGENCE_METERS = 1;

  /** On L1 this is 9 TECU a minute, as in a severe storm. */
  private static final double DIVERGENCE_METERS_PER_SECOND = 0.05;

  /** Low-cost receivers at obstructed sites show slower divergences on single satellites. */
  private static final double FAST_METERS_PER_SECOND = 0.5;

  private static final double L1_WAVELENGTH_METERS = 0.19;

  /** Most third differences exceed this if each phase has 2 cm of noise, a tenth of a cycle. */
  private static final double NOISE_METERS = 0.06;

  /** Over longer steps, an active ionosphere is no longer smooth. */
  private static final long LONGEST_NOISE_STEP_MILLIS = 2_100;

  /**
   * Bands that lie closer together, such as E5a and E5b, magnify the phases' multipath too much.
   */
  private static final double LONGEST_WIDE_LANE_METERS = 1.2;

  /** A slower range change is too near to code noise to show the Doppler's sign. */
  private static final double LEAST_RATE_METERS_PER_SECOND = 50;

  private static final double RATE_TOLERANCE = 0.2;

  /** After a longer absence, the satellite's arcs begin anew. */
  static final long LONGEST_STEP_MILLIS = 90 * Millis.SECOND;

  /** Follows phase minus code over spans of one length. */
  private static final class Divergence {
    long startMillis;
    double startMeters = Double.NaN;

    double lastChangeMeters;

    /** The rate over the last span if it was steady, and otherwise zero. */
    double steadyMetersPerSecond;

    /** The latest spans in a row whose changes were too large, and steady. */
    int spans;

    boolean isFound() {
      return spans >= STEADY_SPANS;
    }

    void restart() {
      startMeters = Double.NaN;
      spans = 0;
    }

    void add(double meters, long nowMillis, long spanMillis, double wavelengthMeters) {
      if (Double.isNaN(startMeters)) {
        startMillis = nowMillis;
        startMeters = meters;
      } else if (nowMillis - startMillis >= spanMillis) {
        double ionosphereFactor = Math.pow(wavelengthMeters / L1_WAVELENGTH_METERS, 2);
        double limitMeters =
            (DIVERGENCE_METERS + DIVERGENCE_METERS_PER_SECOND * (nowMillis - startMillis) / 1e3)
                * ionosphereFactor;
        double change = meters - startMeters;
        boolean steady = isSteady(change, lastChangeMeters);
        // Once found, a divergence lasts while the changes are too large, even if they are noisy.
        spans =
            Math.abs(change) <= limitMeters
                ? 0
                : steady || isFound() ? Math.min(STEADY_SPANS, spans + 1) : 1;
        lastChangeMeters = change;
        steadyMetersPerSecond = steady ? Math.abs(change) * 1e3 / (nowMillis - startMillis) : 0;
        startMillis = nowMillis;
        startMeters = meters;
      }
    }
  }

  private static final class SignalArc {
    final Signal signal;
    final Divergence fast = new Divergence();
    final Divergence slow = new Divergence();

    SignalArc(Signal signal) {
      this.signal = signal;
    }
  }

  /** The outcome of a test that not every epoch allows. */
  enum Sample {
    NONE,
    GOOD,
    BAD
  }

  private SignalArc[] arcs = new SignalArc[0];
  private long lastMillis;
  private long stepMillis;
  private long earlierStepMillis;

  // The geometry-free phase of two signals, and its first and second differences.
  private int firstSignalIndex = -1;
  private int secondSignalIndex = -1;
  private double geometryFree = Double.NaN;
  private double firstDifference = Double.NaN;
  private double secondDifference = Double.NaN;

  private final WideLaneDrift drift = new WideLaneDrift();

  /** The sign of a divergence that the long spans show in the present epoch. */
  private int slowDirection;

  private int codeSignalIndex = -1;
  private double codeMeters;

  static boolean isSteady(double change, double lastChange) {
    return Math.abs(change - lastChange)
        < STEADY_SHARE * Math.min(Math.abs(change), Math.abs(lastChange));
  }

  /** Whether the arcs can continue at this time. */
  boolean reaches(long nowMillis) {
    return nowMillis >= lastMillis && nowMillis - lastMillis <= LONGEST_STEP_MILLIS;
  }

  void beginEpoch(long nowMillis) {
    slowDirection = 0;
    earlierStepMillis = stepMillis;
    stepMillis = nowMillis - lastMillis;
    lastMillis = nowMillis;
  }

  /** Whether the last step was so short that the phases should hardly be disturbed in it. */
  boolean hasShortStep() {
    return stepMillis <= LONGEST_NOISE_STEP_MILLIS;
  }

  /** Adds a row that has a code and a phase, and returns whether the two diverge fast. */
  boolean diverges(Epoch epoch, int row, double wavelengthMeters) {
    SignalArc arc = arcOf(epoch.signal(row));
    if (epoch.lostLock(row)) {
      arc.fast.restart();
      arc.slow.restart();
    }
    double meters = epoch.phaseCycles(row) * wavelengthMeters - epoch.codeMeters(row);
    boolean wasFast = arc.fast.isFound();
    arc.fast.add(meters, lastMillis, SHORT_SPAN_MILLIS, wavelengthMeters);
    if (wasFast) {
      // Otherwise the long spans would go on showing a fast divergence after it has ended.
      arc.slow.restart();
    }
    arc.slow.add(meters, lastMillis, LONG_SPAN_MILLIS, wavelengthMeters);
    if (arc.slow.isFound()) {
      slowDirection = (int) Math.signum(arc.slow.lastChangeMeters);
    }
    return arc.fast.isFound();
  }

  /** Returns 1 if the phases slowly gain on the codes, −1 if they fall behind, and otherwise 0. */
  int driftDirection() {
    return slowDirection != 0 ? slowDirection : drift.direction();
  }

  /** Whether every phase that is being followed diverges, too fast for any reflection. */
  boolean allDivergeFast() {
    int found = 0;
    for (SignalArc arc : arcs) {
      if (arc.fast.isFound() && arc.fast.steadyMetersPerSecond >= FAST_METERS_PER_SECOND) {
        found++;
      } else if (lastMillis - arc.fast.startMillis < LONG_SPAN_MILLIS) {
        return false;
      }
    }
    return found > 0;
  }

  private SignalArc arcOf(Signal signal) {
    for (SignalArc arc : arcs) {
      if (arc.signal == signal) {
        return arc;
      }
    }
    arcs = Arrays.copyOf(arcs, arcs.length + 1);
    arcs[arcs.length - 1] = new SignalArc(signal);
    return arcs[arcs.length - 1];
  }

  /**
   * Adds the phases of two rows on different bands, and returns whether they are noisy. A row of −1
   * means that there are not two.
   */
  Sample addTwoBands(Epoch epoch, int slot, int first, int second) {
    if (second < 0) {
      geometryFree = Double.NaN;
      drift.restart();
      return Sample.NONE;
    }
    Signal firstSignal = epoch.signal(first);
    Signal secondSignal = epoch.signal(second);
    boolean sameArc =
        firstSignal.index() == firstSignalIndex
            && secondSignal.index() == secondSignalIndex
            && !epoch.lostLock(first)
            && !epoch.lostLock(second);
    firstSignalIndex = firstSignal.index();
    secondSignalIndex = secondSignal.index();
    double firstMeters = firstSignal.wavelengthMeters(epoch.channel(slot));
    double secondMeters = secondSignal.wavelengthMeters(epoch.channel(slot));
    double wideLaneMeters = firstMeters * secondMeters / (secondMeters - firstMeters);
    double melbourneWubbena =
        wideLaneMeters * (epoch.phaseCycles(first) - epoch.phaseCycles(second))
            - (secondMeters * epoch.codeMeters(first) + firstMeters * epoch.codeMeters(second))
                / (firstMeters + secondMeters);
    if (sameArc
        && !Double.isNaN(melbourneWubbena)
        && Math.abs(wideLaneMeters) < LONGEST_WIDE_LANE_METERS) {
      drift.add(melbourneWubbena, lastMillis);
    } else {
      drift.restart();
    }
    return noise(
        epoch.phaseCycles(first) * firstMeters - epoch.phaseCycles(second) * secondMeters, sameArc);
  }

  private Sample noise(double meters, boolean sameArc) {
    boolean continues =
        sameArc && hasShortStep() && 10 * Math.abs(stepMillis - earlierStepMillis) < stepMillis;
    double firstNow = continues ? meters - geometryFree : Double.NaN;
    double secondNow = firstNow - firstDifference;
    double third = secondNow - secondDifference;
    geometryFree = meters;
    firstDifference = firstNow;
    secondDifference = secondNow;
    return Double.isNaN(third)
        ? Sample.NONE
        : Math.abs(third) > NOISE_METERS ? Sample.BAD : Sample.GOOD;
  }

  /** Adds the satellite's first row, and returns {@code BAD} if its Doppler is reversed. */
  Sample dopplerSign(Epoch epoch, int slot) {
    int row = epoch.firstRow(slot);
    Signal signal = epoch.signal(row);
    double rate =
        signal.index() == codeSignalIndex
            ? (epoch.codeMeters(row) - codeMeters) * 1e3 / stepMillis
            : Double.NaN;
    codeSignalIndex = signal.index();
    codeMeters = epoch.codeMeters(row);
    double ratio = epoch.dopplerHz(row) * signal.wavelengthMeters(epoch.channel(slot)) / rate;
    if (Double.isNaN(ratio) || Math.abs(rate) < LEAST_RATE_METERS_PER_SECOND) {
      return Sample.NONE;
    }
    return Math.abs(ratio - 1) < RATE_TOLERANCE ? Sample.BAD : Sample.GOOD;
  }
}
