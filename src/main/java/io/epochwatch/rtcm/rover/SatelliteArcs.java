package io.epochwatch.rtcm.rover;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rtcm.frame.Millis;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether one satellite's phases, codes and Dopplers agree with each other over time. None of
 * the tests needs an orbit, or depends on the receiver's clock or on the antenna's motion.
 *
 * <ul>
 *   <li><b>Divergence.</b> Phase minus code, {@code λφ − P}, changes only by the ionosphere and by
 *       multipath. It diverges if it changes by more than {@code (2 m + 0.05 m/s × Δt) × (f₁/f)²}
 *       in two successive spans, in the same direction. Noise and a single jump do not do that.
 *       Spans of 5 s find a fast divergence soon, and spans of 40 s a slow one.
 *   <li><b>Noise.</b> The third difference in time of the geometry-free phase, {@code λ₁φ₁ − λ₂φ₂},
 *       removes a smooth ionosphere, and leaves √40 times the noise of one phase.
 *   <li><b>Doppler.</b> It is reversed if {@code λD} equals the code's rate instead of its
 *       negative.
 * </ul>
 */
final class SatelliteArcs {
  // A little under 5 s and 40 s, because time tags may be some milliseconds early.
  private static final long SHORT_SPAN_MILLIS = 4_900;
  private static final long LONG_SPAN_MILLIS = 39_900;

  /** Allows for code multipath. */
  private static final double DIVERGENCE_METERS = 2;

  /** On L1 this is 9 TECU a minute, as in a severe storm. */
  private static final double DIVERGENCE_METERS_PER_SECOND = 0.05;

  private static final double L1_WAVELENGTH_METERS = 0.19;

  /** Most third differences exceed this if each phase has 2 cm of noise, a tenth of a cycle. */
  private static final double NOISE_METERS = 0.06;

  /** Over longer steps, an active ionosphere is no longer smooth. */
  private static final long LONGEST_NOISE_STEP_MILLIS = 2_100;

  /** A slower range change is too near to code noise to show the Doppler's sign. */
  private static final double LEAST_RATE_METERS_PER_SECOND = 50;

  private static final double RATE_TOLERANCE = 0.2;

  /** After a longer absence, the satellite's arcs begin anew. */
  static final long LONGEST_STEP_MILLIS = 90 * Millis.SECOND;

  /** Follows phase minus code over spans of one length. */
  private static final class Divergence {
    long startMillis;
    double startMeters = Double.NaN;

    /** 1 or −1 if the last span's change was too large, and otherwise 0. */
    int direction;

    boolean found;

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
        int now = Math.abs(change) > limitMeters ? (int) Math.signum(change) : 0;
        found = now != 0 && now == direction;
        direction = now;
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
  private @Nullable Signal firstSignal;
  private @Nullable Signal secondSignal;
  private double geometryFree = Double.NaN;
  private double firstDifference = Double.NaN;
  private double secondDifference = Double.NaN;

  private @Nullable Signal codeSignal;
  private double codeMeters;

  /** Whether the arcs can continue at this time. */
  boolean reaches(long nowMillis) {
    return nowMillis >= lastMillis && nowMillis - lastMillis <= LONGEST_STEP_MILLIS;
  }

  void beginEpoch(long nowMillis) {
    earlierStepMillis = stepMillis;
    stepMillis = nowMillis - lastMillis;
    lastMillis = nowMillis;
  }

  /** Adds a row that has a code and a phase, and returns whether the two diverge. */
  boolean diverges(Epoch epoch, int row, double wavelengthMeters) {
    SignalArc arc = arcOf(epoch.signal(row));
    if (epoch.lostLock(row)) {
      // A diverging phase leaves its field's range, and is restarted. So the findings are kept.
      arc.fast.startMeters = Double.NaN;
      arc.slow.startMeters = Double.NaN;
      arc.fast.found &= arc.fast.startMillis + LONG_SPAN_MILLIS > lastMillis;
      arc.slow.found = false;
    }
    double meters = epoch.phaseCycles(row) * wavelengthMeters - epoch.codeMeters(row);
    boolean wasFast = arc.fast.found;
    arc.fast.add(meters, lastMillis, SHORT_SPAN_MILLIS, wavelengthMeters);
    if (wasFast) {
      // Otherwise the long spans would go on showing a fast divergence after it has ended.
      arc.slow.startMeters = Double.NaN;
      arc.slow.direction = 0;
      arc.slow.found = false;
    }
    arc.slow.add(meters, lastMillis, LONG_SPAN_MILLIS, wavelengthMeters);
    return arc.fast.found || arc.slow.found;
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

  /** Adds the phases of two rows on different bands; a row of −1 means that there are not two. */
  Sample noise(Epoch epoch, int slot, int first, int second) {
    if (second < 0) {
      geometryFree = Double.NaN;
      return Sample.NONE;
    }
    boolean continues =
        epoch.signal(first) == firstSignal
            && epoch.signal(second) == secondSignal
            && !epoch.lostLock(first)
            && !epoch.lostLock(second)
            && stepMillis <= LONGEST_NOISE_STEP_MILLIS
            && 10 * Math.abs(stepMillis - earlierStepMillis) < stepMillis;
    firstSignal = epoch.signal(first);
    secondSignal = epoch.signal(second);
    double meters =
        epoch.phaseCycles(first) * firstSignal.wavelengthMeters(epoch.channel(slot))
            - epoch.phaseCycles(second) * secondSignal.wavelengthMeters(epoch.channel(slot));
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
        signal == codeSignal ? (epoch.codeMeters(row) - codeMeters) * 1e3 / stepMillis : Double.NaN;
    codeSignal = signal;
    codeMeters = epoch.codeMeters(row);
    double ratio = epoch.dopplerHz(row) * signal.wavelengthMeters(epoch.channel(slot)) / rate;
    if (Double.isNaN(ratio) || Math.abs(rate) < LEAST_RATE_METERS_PER_SECOND) {
      return Sample.NONE;
    }
    return Math.abs(ratio - 1) < RATE_TOLERANCE ? Sample.BAD : Sample.GOOD;
  }
}
