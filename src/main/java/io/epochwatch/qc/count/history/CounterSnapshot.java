package io.epochwatch.qc.count.history;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.MeanSnapshot;
import io.epochwatch.qc.tally.ObservationCounts;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.Tally;

/**
 * A copy of a station's cumulative counts at one moment. {@link HourlyAggregator} takes one when an
 * hour begins, and subtracts it from a later one to get the counts of that hour.
 *
 * @param withoutOrbit its mean is the share of the observed signals that had no elevation
 */
record CounterSnapshot(
    long epochs,
    long frozenEpochs,
    MeanSnapshot withoutOrbit,
    GradeCounts counts,
    MeanSnapshot upperCn0DbHz,
    MeanSnapshot lowerCn0DbHz) {
  static final CounterSnapshot NONE =
      new CounterSnapshot(
          0, 0, MeanSnapshot.NONE, GradeCounts.NONE, MeanSnapshot.NONE, MeanSnapshot.NONE);

  static CounterSnapshot of(Tally total) {
    MeanSnapshot upper = MeanSnapshot.NONE;
    MeanSnapshot lower = MeanSnapshot.NONE;
    MeanSnapshot withoutOrbit = MeanSnapshot.NONE;
    for (GnssSystem system : total.systems()) {
      for (Signal signal : total.system(system).signals()) {
        SignalTally tally = total.signal(signal);
        long withoutElevation = tally.count(SignalTally.Count.WITHOUT_ELEVATION);
        withoutOrbit =
            withoutOrbit.plus(
                new MeanSnapshot(
                    (double) withoutElevation, tally.count(SignalTally.Count.OBSERVED)));
        MeanSnapshot sum = tally.cn0DbHz().sum();
        if (RadioBand.of(signal) == RadioBand.L1) {
          upper = upper.plus(sum);
        } else {
          lower = lower.plus(sum);
        }
      }
    }
    return new CounterSnapshot(
        total.count(Tally.Count.EPOCHS),
        total.count(Tally.Count.FROZEN_EPOCHS),
        withoutOrbit,
        GradeCounts.of(total),
        upper,
        lower);
  }

  CounterSnapshot minus(CounterSnapshot earlier) {
    return new CounterSnapshot(
        epochs - earlier.epochs,
        frozenEpochs - earlier.frozenEpochs,
        withoutOrbit.minus(earlier.withoutOrbit),
        counts.minus(earlier.counts),
        upperCn0DbHz.minus(earlier.upperCn0DbHz),
        lowerCn0DbHz.minus(earlier.lowerCn0DbHz));
  }

  CounterSnapshot withBySystem(ObservationCounts bySystem) {
    return new CounterSnapshot(
        epochs,
        frozenEpochs,
        withoutOrbit,
        counts.withBySystem(bySystem),
        upperCn0DbHz,
        lowerCn0DbHz);
  }

  static CounterSnapshot transfer(State state, CounterSnapshot value) {
    return new CounterSnapshot(
        state.of(value.epochs),
        state.of(value.frozenEpochs),
        MeanSnapshot.transfer(state, value.withoutOrbit),
        GradeCounts.transfer(state, value.counts),
        MeanSnapshot.transfer(state, value.upperCn0DbHz),
        MeanSnapshot.transfer(state, value.lowerCn0DbHz));
  }
}
