package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.geometry.Direction;
import io.epochwatch.qc.health.symptom.Readings;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.sky.SkyMemory;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;

/** Weaker signals, at once or over hours. {@link WeakBands} tells what they point to. */
public final class Cn0Drop implements Symptom {
  private static final double STALE_SECONDS = 600;

  /** Fewer satellites than this can fade together by chance. */
  private static final int SATELLITES_TO_STAND_ALONE = 7;

  private final SkyMemory sky;
  private final SignalMap<SignalStrength> signals = new SignalMap<>(SignalStrength::new);
  private final WeakBands bands = new WeakBands(signals);
  private final Cn0Readings readings = new Cn0Readings();
  private final SatelliteDrops latest = new SatelliteDrops();

  public Cn0Drop(SkyMemory sky) {
    this.sky = sky;
  }

  /** Whether a drop is being reported. */
  public boolean stands() {
    return bands.anyReported();
  }

  /** At the latest survey; NaN where it is not known. */
  public double dropDb(Satellite satellite, RadioBand band) {
    return latest.dropDb(satellite, band);
  }

  /** The median of those over the satellites. */
  public double dropDb(RadioBand band) {
    return latest.dropDb(band);
  }

  /** Whether the station has given any C/N0. */
  boolean isMeasured() {
    return signals.size() > 0;
  }

  /** What the satellite's direction added to its C/N0 at the latest survey; NaN if unknown. */
  double offsetDb(Satellite satellite) {
    return latest.offsetDb(satellite);
  }

  @Override
  public void count(CheckedEpoch checked) {
    for (int position = 0;
        checked.stepSeconds() > STALE_SECONDS && position < signals.size();
        position++) {
      signals.valueAt(position).forgetReferences();
    }
  }

  @Override
  public void survey(CheckedEpoch checked, List<Direction> unobserved, StationSettings settings) {
    double limitDb = settings.limit(Limit.CN0_DROP_DB);
    latest.clear(checked.epoch());
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      if (!hasSteadyPower(signal) || !checked.schedule().isDue(signal.system())) {
        continue;
      }
      SignalStrength strength = signals.valueAt(position);
      SlowLevel level = strength.level;
      readings.take(checked, signal);
      level.survey(
          readings, sky, limitDb, strength.isWeak() || bands.sharedDb(RadioBand.of(signal)) > 0);
      // What all satellites have lost is not the doing of any direction.
      double sharedDb = level.isSagging(limitDb) ? level.smoothedDropDb() : 0;
      for (int index = 0; index < readings.size(); index++) {
        double dropDb = level.dropDb(readings, index, sky);
        latest.add(
            readings.satellite(index),
            RadioBand.of(signal),
            Double.isNaN(dropDb) ? strength.suddenDropDb(readings, index) : dropDb,
            level.offsetDb(readings, index) + sharedDb);
      }
    }
    bands.judge(0, limitDb);
  }

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    Epoch epoch = checked.epoch();
    for (int row = 0; row < epoch.rowCount(); row++) {
      if (epoch.cn0DbHz(row) > 0) {
        signals.get(epoch.signal(row));
      }
    }
    double limitDb = settings.limit(Limit.CN0_DROP_DB);
    for (int position = 0; position < signals.size(); position++) {
      if (!checked.schedule().isDue(signals.signalAt(position).system())) {
        continue;
      }
      SignalStrength strength = signals.valueAt(position);
      readings.take(checked, signals.signalAt(position));
      strength.measure(readings);
      boolean doubted =
          !hasSteadyPower(signals.signalAt(position))
              || (strength.suddenDropDb() >= limitDb && isContradicted(checked, position, limitDb));
      strength.judge(
          readings,
          seconds,
          limitDb,
          doubted,
          bands.sharedDb(RadioBand.of(signals.signalAt(position))));
    }
    bands.judge(seconds, limitDb);
  }

  /**
   * Interference takes every signal of a band, so a slight drop on a few satellites needs the
   * others to agree.
   */
  private boolean isContradicted(CheckedEpoch checked, int position, double limitDb) {
    SignalStrength strength = signals.valueAt(position);
    if (strength.satellites() >= SATELLITES_TO_STAND_ALONE
        || strength.suddenDropDb() >= 2 * limitDb) {
      return false;
    }
    RadioBand band = RadioBand.of(signals.signalAt(position));
    Cn0Readings others = new Cn0Readings();
    Readings drops = new Readings();
    for (int other = 0; other < signals.size(); other++) {
      Signal signal = signals.signalAt(other);
      if (other != position && RadioBand.of(signal) == band && hasSteadyPower(signal)) {
        others.take(checked, signal);
        for (int index = 0; index < others.size(); index++) {
          drops.add(signals.valueAt(other).suddenDropDb(others, index));
        }
      }
    }
    return drops.size() >= SignalStrength.FEWEST_SATELLITES && drops.median() < limitDb / 2;
  }

  /** GPS flex power moves the P(Y) code, by whichever name a receiver tracks it, by up to 10 dB. */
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
