package io.epochwatch.qc.logbook;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.Sum;
import io.epochwatch.qc.tally.Tally;

/**
 * A reading of a station's lifelong counts. An hour's are the difference of two readings.
 *
 * @param withoutOrbit has the share of the observations that had no orbit as its mean
 */
record Mileage(
    long epochs,
    long frozenEpochs,
    Sum withoutOrbit,
    GradeCounts counts,
    Sum upperCn0DbHz,
    Sum lowerCn0DbHz) {
  static final Mileage NONE = new Mileage(0, 0, Sum.NONE, GradeCounts.NONE, Sum.NONE, Sum.NONE);

  static Mileage of(Tally total) {
    Sum upper = Sum.NONE;
    Sum lower = Sum.NONE;
    Sum withoutOrbit = Sum.NONE;
    for (GnssSystem system : total.systems()) {
      for (Signal signal : total.system(system).signals()) {
        SignalTally tally = total.signal(signal);
        long unplaced = tally.count(SignalTally.Count.WITHOUT_ELEVATION);
        withoutOrbit =
            withoutOrbit.plus(new Sum((double) unplaced, tally.count(SignalTally.Count.OBSERVED)));
        Sum sum = tally.cn0DbHz().sum();
        if (RadioBand.of(signal) == RadioBand.L1) {
          upper = upper.plus(sum);
        } else {
          lower = lower.plus(sum);
        }
      }
    }
    return new Mileage(
        total.count(Tally.Count.EPOCHS),
        total.count(Tally.Count.FROZEN_EPOCHS),
        withoutOrbit,
        GradeCounts.of(total),
        upper,
        lower);
  }

  Mileage minus(Mileage earlier) {
    return new Mileage(
        epochs - earlier.epochs,
        frozenEpochs - earlier.frozenEpochs,
        withoutOrbit.minus(earlier.withoutOrbit),
        counts.minus(earlier.counts),
        upperCn0DbHz.minus(earlier.upperCn0DbHz),
        lowerCn0DbHz.minus(earlier.lowerCn0DbHz));
  }

  static Mileage transfer(State state, Mileage value) {
    return new Mileage(
        state.of(value.epochs),
        state.of(value.frozenEpochs),
        Sum.transfer(state, value.withoutOrbit),
        GradeCounts.transfer(state, value.counts),
        Sum.transfer(state, value.upperCn0DbHz),
        Sum.transfer(state, value.lowerCn0DbHz));
  }
}
