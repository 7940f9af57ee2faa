package io.epochwatch.qc.measure.ionosphere;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * Computes one satellite's rate of TEC (ROT) and its ROTI from the geometry-free phase, for {@link
 * RotiEstimator}. With the phases L1 and L2 in metres, and TEC in TECU:
 *
 * <pre>
 * TEC  = (L1 − L2) / (40.3e16 · (1 / f2² − 1 / f1²)) + constant
 * ROT  = ΔTEC / Δt                                   every 30 s, in TECU/min
 * ROTI = √(Σ (ROT − mean)² / (n − 1))                over the last n = 5 to 10 values
 * </pre>
 *
 * This is the sample standard deviation. The usual definition after Pi et al. (1997), √(⟨ROT²⟩ −
 * ⟨ROT⟩²), divides by n, so this value is 5% larger for ten rates and 12% larger for five.
 */
final class TecTrack implements State.Part {
  private static final int SAMPLES = 10;
  private static final int FEWEST_SAMPLES = 5;

  /**
   * One TECU advances a phase by this many metres divided by the square of its frequency in hertz.
   */
  private static final double ADVANCE_PER_TECU = 40.3e16;

  /** Behind leaves, C/N0 changes by more than this from sample to sample; in a storm, rarely. */
  private static final double UNSTEADY_DB = 3;

  /** The EWMA gain for C/N0, which gives it about the same memory as the ten rates. */
  private static final double GAIN = 1.5 / SAMPLES;

  /** In TECU per minute, the latest first; NaN where the phases broke. */
  private final float[] rates = new float[SAMPLES];

  private Signal first = Signal.of(GnssSystem.GPS, "1C");
  private Signal second = first;

  /** TEC at the last sample, up to an unknown constant; NaN if the phases have broken since. */
  private double tecu = Double.NaN;

  /** The same from the phases as received, without slip repair. */
  private double rawTecu = Double.NaN;

  private double rawRate = Double.NaN;
  private float lastDbHz;

  /** The first signal's mean C/N0 over the last few minutes; NaN if it has none. */
  private float meanDbHz = Float.NaN;

  private float squaredStepDb2;
  private boolean sampled;

  TecTrack() {
    Arrays.fill(rates, Float.NaN);
  }

  /** Notes that a signal's phase is no longer continuous with the last sample. */
  void endArc(Signal signal) {
    if (signal == first || signal == second) {
      tecu = Double.NaN;
    }
  }

  /** Takes a sample; {@code seconds} have passed since the last. */
  void sample(Epoch epoch, int slot, Continuity continuity, double seconds) {
    double before = tecu;
    double rawBefore = rawTecu;
    measure(epoch, slot, continuity);
    push((tecu - before) * 60 / seconds);
    rawRate = (rawTecu - rawBefore) * 60 / seconds;
    if (Double.isNaN(tecu) && choosePair(slot, continuity)) {
      measure(epoch, slot, continuity);
    }
    int row = epoch.rowOf(slot, first);
    if (row >= 0) {
      updateCn0(epoch.cn0DbHz(row));
    }
    sampled = true;
  }

  /**
   * Finishes a sampling epoch, and returns whether the track holds no more data and can be removed.
   */
  boolean endSample() {
    if (!sampled) {
      push(Double.NaN);
      tecu = Double.NaN;
      rawTecu = Double.NaN;
    }
    boolean empty = !sampled && knownRates() == 0;
    sampled = false;
    return empty;
  }

  double rateTecuPerMinute() {
    return rates[0];
  }

  double rawRateTecuPerMinute() {
    return rawRate;
  }

  double rotiTecuPerMinute() {
    int count = knownRates();
    double sum = 0;
    double squares = 0;
    for (double rate : rates) {
      if (!Double.isNaN(rate)) {
        sum += rate;
        squares += rate * rate;
      }
    }
    return count < FEWEST_SAMPLES
        ? Double.NaN
        : Math.sqrt(Math.max(0, squares - sum * sum / count) / (count - 1));
  }

  double meanDbHz() {
    return meanDbHz;
  }

  /** Whether the signal is strong and steady, as far as its C/N0 tells. */
  boolean isClear(double weakestDbHz) {
    return !(meanDbHz < weakestDbHz) && squaredStepDb2 < UNSTEADY_DB * UNSTEADY_DB;
  }

  private void updateCn0(double dbHz) {
    if (Double.isNaN(dbHz) || Float.isNaN(meanDbHz)) {
      meanDbHz = Double.isNaN(dbHz) ? Float.NaN : (float) dbHz;
      squaredStepDb2 = 0;
    } else {
      double stepDb = dbHz - lastDbHz;
      meanDbHz += (float) (GAIN * (dbHz - meanDbHz));
      squaredStepDb2 += (float) (GAIN * (stepDb * stepDb - squaredStepDb2));
    }
    lastDbHz = Double.isNaN(dbHz) ? 0 : (float) dbHz;
  }

  private int knownRates() {
    int count = 0;
    for (float rate : rates) {
      count += Float.isNaN(rate) ? 0 : 1;
    }
    return count;
  }

  private void push(double rate) {
    System.arraycopy(rates, 0, rates, 1, SAMPLES - 1);
    rates[0] = Double.isNaN(rate) ? Float.NaN : (float) rate;
  }

  private void measure(Epoch epoch, int slot, Continuity continuity) {
    int one = epoch.rowOf(slot, first);
    int other = epoch.rowOf(slot, second);
    if (one < 0 || other < 0 || one == other) {
      tecu = Double.NaN;
      rawTecu = Double.NaN;
      return;
    }
    double oneHz = first.frequencyHz(epoch.channel(slot));
    double otherHz = second.frequencyHz(epoch.channel(slot));
    double metersPerTecu = ADVANCE_PER_TECU * (1 / (otherHz * otherHz) - 1 / (oneHz * oneHz));
    double tecuPerSecond = Physics.SPEED_OF_LIGHT / metersPerTecu;
    tecu =
        (continuity.phaseCycles(one) / oneHz - continuity.phaseCycles(other) / otherHz)
            * tecuPerSecond;
    rawTecu = (epoch.phaseCycles(one) / oneHz - epoch.phaseCycles(other) / otherHz) * tecuPerSecond;
  }

  private boolean choosePair(int slot, Continuity continuity) {
    Continuity.Pair pair = continuity.widePair(slot);
    if (pair != null) {
      first = pair.first();
      second = pair.second();
    }
    return pair != null;
  }

  @Override
  public void transfer(State state) {
    state.fill(rates);
    first = state.of(first);
    second = state.of(second);
    tecu = state.of(tecu);
    rawTecu = state.of(rawTecu);
    lastDbHz = state.of(lastDbHz);
    meanDbHz = state.of(meanDbHz);
    squaredStepDb2 = state.of(squaredStepDb2);
  }
}
