package io.epochwatch.qc.measure.ionosphere;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/** One satellite's rates of TEC over five minutes, from its geometry-free phase. */
final class TecTrack implements State.Part {
  private static final int SAMPLES = 10;
  private static final int FEWEST_SAMPLES = 5;

  /** One TECU advances a phase by this many metres times the square of its frequency in hertz. */
  private static final double ADVANCE_PER_TECU = 40.3e16;

  /** Behind leaves, C/N0 changes by more than this from sample to sample; in a storm, rarely. */
  private static final double UNSTEADY_DB = 3;

  /** Gives the C/N0 about the memory of the rates. */
  private static final double GAIN = 1.5 / SAMPLES;

  /** In TECU per minute, the latest first; NaN where the phases broke. */
  private final float[] rates = new float[SAMPLES];

  private Signal first = Signal.of(GnssSystem.GPS, "1C");
  private Signal second = first;

  /** At the last sample, with an unknown constant; NaN if the phases have broken since. */
  private double tecu = Double.NaN;

  /** The same from the phases as they came, and their rate since the sample before. */
  private double rawTecu = Double.NaN;

  private double rawRate = Double.NaN;
  private float lastDbHz;
  private float meanDbHz = Float.NaN;
  private float squaredStepDb2;
  private boolean sampled;

  TecTrack() {
    Arrays.fill(rates, Float.NaN);
  }

  /** The signal's phase has lost its tie to the last sample. */
  void broke(Signal signal) {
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
      follow(epoch.cn0DbHz(row));
    }
    sampled = true;
  }

  /** Ends a round of samples, and says whether the track has nothing left to tell. */
  boolean endRound() {
    if (!sampled) {
      push(Double.NaN);
      tecu = Double.NaN;
      rawTecu = Double.NaN;
    }
    boolean spent = !sampled && knownRates() == 0;
    sampled = false;
    return spent;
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

  /** Of the first signal, over the last few minutes; NaN if it has no C/N0. */
  double meanDbHz() {
    return meanDbHz;
  }

  /** Whether the signal is strong and steady, as far as its C/N0 tells. */
  boolean isClear(double weakestDbHz) {
    return !(meanDbHz < weakestDbHz) && squaredStepDb2 < UNSTEADY_DB * UNSTEADY_DB;
  }

  private void follow(double dbHz) {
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
