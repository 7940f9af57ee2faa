package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.signal.Cn0Readings.Reading;
import io.epochwatch.qc.health.sky.SkyBaseline;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds signals that have become weaker, either suddenly or over hours, for the problems {@code
 * cn0_drop_band} and {@code cn0_drop_all}. It keeps a {@link SignalStrength} for each signal, and
 * {@link WeakBandClassifier} makes problems of the bands that are affected. {@link
 * WeakOrLostSignals} runs it.
 */
public final class Cn0Drop implements State.Part {

  /** After a longer gap the satellites have moved, so their short-term references are discarded. */
  private static final double STALE_SECONDS = 600;

  private final SkyBaseline sky;
  private final SignalMap<SignalStrength> signals = new SignalMap<>(SignalStrength::new);
  private final WeakBandClassifier bands = new WeakBandClassifier(signals);
  private final Cn0CrossCheck crossCheck = new Cn0CrossCheck(signals);
  private final SatelliteDrops latest = new SatelliteDrops();

  /**
   * The sky baseline's C/N0 offset for each satellite's direction at the latest sky scan, by slot.
   */
  private double[] cellsDb = new double[0];

  public Cn0Drop(SkyBaseline sky) {
    this.sky = sky;
  }

  /** Whether a drop is being reported. */
  public boolean isReported() {
    return bands.anyReported();
  }

  /** Whether a drop is being reported for one of the chosen signals. */
  boolean isReported(Predicate<Signal> chosen) {
    return any(chosen, SignalStrength::isReported);
  }

  /** Whether a sudden drop of one of the chosen signals has begun, but is not reported yet. */
  boolean isPending(Predicate<Signal> chosen) {
    return any(chosen, strength -> strength.isWeak() && !strength.hasDropped());
  }

  private boolean any(Predicate<Signal> chosen, Predicate<SignalStrength> condition) {
    for (int position = 0; position < signals.size(); position++) {
      if (condition.test(signals.valueAt(position)) && chosen.test(signals.signalAt(position))) {
        return true;
      }
    }
    return false;
  }

  /** Returns the deepest drop that is being reported for the band or for all bands, or zero. */
  double reportedDropDb(RadioBand band) {
    return bands.reportedDb(band);
  }

  /** Returns one satellite's drop at the latest sky scan, or NaN if it is unknown. */
  public double dropDb(Satellite satellite, RadioBand band) {
    return latest.dropDb(satellite, band);
  }

  /** Returns the band's median drop over the satellites at the latest sky scan. */
  public double dropDb(RadioBand band) {
    return latest.dropDb(band);
  }

  /** Whether the station has ever sent a C/N0. */
  boolean isMeasured() {
    return signals.size() > 0;
  }

  /**
   * Returns the part of a satellite's C/N0 that is due to its direction at this sky scan, or NaN if
   * it is unknown.
   */
  double offsetDb(int slot) {
    return latest.offsetDb(slot);
  }

  void count(CheckedEpoch checked) {
    for (int position = 0;
        checked.followsBreak(STALE_SECONDS) && position < signals.size();
        position++) {
      signals.valueAt(position).forgetReferences();
    }
  }

  void scan(CheckedEpoch checked, StationSettings settings) {
    double limitDb = settings.limit(Limit.CN0_DROP_DB);
    Epoch epoch = checked.epoch();
    latest.clear(epoch);
    if (cellsDb.length < epoch.satelliteCount()) {
      cellsDb = new double[epoch.satelliteCount()];
    }
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      int cell = sky.cellOf(epoch.satellite(slot));
      cellsDb[slot] = sky.cn0OffsetDb.blended(cell, 0, SkyBaseline.SECONDS_TO_KNOW);
    }
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      if (checked.schedule().isDue(signal.system())) {
        scan(signal, signals.valueAt(position), limitDb);
      }
    }
    bands.evaluate(0, limitDb);
  }

  private void scan(Signal signal, SignalStrength strength, double limitDb) {
    RadioBand band = RadioBand.of(signal);
    LongTermCn0Baseline level = strength.level;
    if (!Cn0CrossCheck.hasSteadyPower(signal)) {
      // Flex power would look like a fade, so this baseline only serves to follow a sudden drop.
      if (band == RadioBand.L2) {
        level.measure(strength.readings, cellsDb);
      }
      if (band == RadioBand.L2 && !strength.isWeak() && !isReported()) {
        level.learn(strength.readings);
      }
      return;
    }
    level.measure(strength.readings, cellsDb);
    if (!strength.isWeak() && bands.sharedDb(band) == 0) {
      level.evaluate(strength.readings, signal.system(), limitDb);
    }
    for (int index = 0; index < strength.readings.size(); index++) {
      Reading reading = strength.readings.get(index);
      double dropDb = Double.isNaN(reading.slowDropDb) ? reading.suddenDropDb : reading.slowDropDb;
      latest.add(reading.slot, band, dropDb, reading.offsetDb + level.sharedDropDb());
    }
  }

  void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    double limitDb = settings.limit(Limit.CN0_DROP_DB);
    read(checked);
    for (int position = 0; position < signals.size(); position++) {
      if (checked.schedule().isDue(signals.signalAt(position).system())) {
        signals.valueAt(position).measure(limitDb);
      }
    }
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      SignalStrength strength = signals.valueAt(position);
      if (checked.schedule().isDue(signal.system())) {
        strength.evaluate(
            seconds,
            limitDb,
            crossCheck.of(signal, strength, limitDb),
            bands.sharedDb(RadioBand.of(signal)));
      }
    }
    bands.evaluate(seconds, limitDb);
  }

  private void read(CheckedEpoch checked) {
    for (int position = 0; position < signals.size(); position++) {
      signals.valueAt(position).readings = Cn0Readings.emptyFor(signals.signalAt(position));
    }
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      double degrees = checked.sky().elevationDegrees(slot);
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        if (epoch.cn0DbHz(row) > 0 && !(degrees < Cn0Readings.LOWEST_DEGREES)) {
          Cn0Readings readings = signals.get(epoch.signal(row)).readings;
          readings.add(slot, epoch.satellite(slot), epoch.cn0DbHz(row), degrees);
        }
      }
    }
  }

  List<Problem> problems() {
    return bands.problems();
  }

  @Override
  public void transfer(State state) {
    signals.transfer(state);
    bands.transfer(state);
  }
}
