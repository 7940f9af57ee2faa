package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.signal.Cn0Readings.Reading;
import io.epochwatch.qc.health.sky.SkyBaseline;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.OrderStatistics;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;

/**
 * The health check for {@code cn0_drop_band} and {@code cn0_drop_all}, which reports signals that
 * have become weaker, either suddenly or over hours. It keeps a {@link SignalStrength} for each
 * signal, and {@link WeakBandClassifier} names the likely cause from the bands that are affected.
 */
public final class Cn0Drop implements Symptom {

  /** After a longer gap the satellites have moved, so their short-term references are discarded. */
  private static final double STALE_SECONDS = 600;

  /**
   * A small drop on fewer satellites can be chance, and needs the band's other signals to confirm
   * it.
   */
  private static final int SATELLITES_WITHOUT_CONFIRMATION = 7;

  private final SkyBaseline sky;
  private final SignalMap<SignalStrength> signals = new SignalMap<>(SignalStrength::new);
  private final WeakBandClassifier bands = new WeakBandClassifier(signals);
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

  @Override
  public void count(CheckedEpoch checked) {
    for (int position = 0;
        checked.followsBreak(STALE_SECONDS) && position < signals.size();
        position++) {
      signals.valueAt(position).forgetReferences();
    }
  }

  @Override
  public void scan(CheckedEpoch checked, List<Direction> unobserved, StationSettings settings) {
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
      if (hasSteadyPower(signal) && checked.schedule().isDue(signal.system())) {
        scan(signal, signals.valueAt(position), limitDb);
      }
    }
    bands.evaluate(0, limitDb);
  }

  private void scan(Signal signal, SignalStrength strength, double limitDb) {
    RadioBand band = RadioBand.of(signal);
    LongTermCn0Baseline level = strength.level;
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

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    read(checked);
    for (int position = 0; position < signals.size(); position++) {
      if (checked.schedule().isDue(signals.signalAt(position).system())) {
        signals.valueAt(position).measure();
      }
    }
    double limitDb = settings.limit(Limit.CN0_DROP_DB);
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      SignalStrength strength = signals.valueAt(position);
      if (checked.schedule().isDue(signal.system())) {
        boolean unconfirmed =
            strength.suddenDropDb() >= limitDb
                && (!hasSteadyPower(signal) || isContradicted(position, limitDb));
        strength.evaluate(seconds, limitDb, unconfirmed, bands.sharedDb(RadioBand.of(signal)));
      }
    }
    bands.evaluate(seconds, limitDb);
  }

  private void read(CheckedEpoch checked) {
    for (int position = 0; position < signals.size(); position++) {
      signals.valueAt(position).readings.clear();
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

  /**
   * Whether the band's other signals contradict a small drop that is seen on few satellites.
   * Interference would weaken every signal of the band.
   */
  private boolean isContradicted(int position, double limitDb) {
    SignalStrength strength = signals.valueAt(position);
    if (strength.satellites() >= SATELLITES_WITHOUT_CONFIRMATION
        || strength.suddenDropDb() >= 2 * limitDb) {
      return false;
    }
    RadioBand band = RadioBand.of(signals.signalAt(position));
    OrderStatistics drops = new OrderStatistics();
    for (int other = 0; other < signals.size(); other++) {
      Signal signal = signals.signalAt(other);
      if (other != position && RadioBand.of(signal) == band && hasSteadyPower(signal)) {
        Cn0Readings others = signals.valueAt(other).readings;
        for (int index = 0; index < others.size(); index++) {
          drops.add(others.get(index).suddenDropDb);
        }
      }
    }
    return drops.size() >= SignalStrength.FEWEST_SATELLITES && drops.median() < limitDb / 2;
  }

  /**
   * False for GPS P(Y) under any of its tracking codes, because flex power changes it by up to 10
   * dB.
   */
  static boolean hasSteadyPower(Signal signal) {
    return signal.system() != GnssSystem.GPS || "PWYDN".indexOf(signal.attribute()) < 0;
  }

  @Override
  public void report(List<Problem> problems) {
    bands.report(problems);
  }

  @Override
  public void transfer(State state) {
    signals.transfer(state);
    bands.transfer(state);
  }
}
