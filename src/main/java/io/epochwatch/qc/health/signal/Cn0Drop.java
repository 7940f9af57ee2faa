package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Readings;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Weaker signals: on one band, which points to interference, or on all, which points to hardware.
 */
public final class Cn0Drop implements Symptom {
  private static final double STALE_SECONDS = 600;

  private final SignalMap<SignalStrength> signals = new SignalMap<>(SignalStrength::new);
  private final Cn0Readings readings = new Cn0Readings();

  /** Once set, it holds while two bands are down, whatever signals come into view. */
  private boolean allBands;

  @Override
  public void count(CheckedEpoch checked) {
    for (int position = 0;
        checked.stepSeconds() > STALE_SECONDS && position < signals.size();
        position++) {
      signals.valueAt(position).forgetReferences();
    }
  }

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    Epoch epoch = checked.epoch();
    for (int row = 0; row < epoch.rowCount(); row++) {
      if (epoch.cn0DbHz(row) > 0 && hasSteadyPower(epoch.signal(row))) {
        signals.get(epoch.signal(row));
      }
    }
    double limitDb = settings.limit(Limit.CN0_DROP_DB);
    int reportedBands = 0;
    for (int position = 0; position < signals.size(); position++) {
      readings.take(checked, signals.signalAt(position));
      signals.valueAt(position).judge(readings, seconds, limitDb);
      if (signals.valueAt(position).isReported()) {
        reportedBands |= 1 << RadioBand.of(signals.signalAt(position)).ordinal();
      }
    }
    allBands = Integer.bitCount(reportedBands) > 1 && (allBands || sparesNoBand());
  }

  /** NaN where it is not known. */
  public double dropDb(Satellite satellite, RadioBand band) {
    Mean dropDb = new Mean();
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      if (signal.system() == satellite.system() && RadioBand.of(signal) == band) {
        dropDb.add(signals.valueAt(position).latestDropsDb[satellite.number() - 1]);
      }
    }
    return dropDb.value();
  }

  /** NaN where it is not known. */
  public double dropDb(RadioBand band) {
    Readings drops = new Readings();
    for (int index = 0; index < Satellite.COUNT; index++) {
      drops.add(dropDb(Satellite.ofIndex(index), band));
    }
    return drops.median();
  }

  /** GPS flex power moves the P(Y) code, by whichever name a receiver tracks it, by up to 10 dB. */
  private static boolean hasSteadyPower(Signal signal) {
    return signal.system() != GnssSystem.GPS || "PWYDN".indexOf(signal.attribute()) < 0;
  }

  @Override
  public void report(List<Problem> problems) {
    Map<RadioBand, Mean> dropsDb = new EnumMap<>(RadioBand.class);
    Mean overallDb = new Mean();
    for (int position = 0; position < signals.size(); position++) {
      SignalStrength strength = signals.valueAt(position);
      if (strength.isReported()) {
        dropsDb
            .computeIfAbsent(RadioBand.of(signals.signalAt(position)), band -> new Mean())
            .add(strength.dropDb());
        overallDb.add(strength.dropDb());
      }
    }
    if (allBands) {
      problems.add(
          new Problem(
              Cause.CN0_DROP_ALL,
              "",
              "C/N0 down "
                  + Math.round(overallDb.value())
                  + " dB on all bands and satellites: antenna, cable, snow or wide-band"
                  + " interference likely"));
      return;
    }
    for (Map.Entry<RadioBand, Mean> drop : dropsDb.entrySet()) {
      RadioBand band = drop.getKey();
      problems.add(
          new Problem(
              Cause.CN0_DROP_BAND,
              band.name(),
              band
                  + " C/N0 down "
                  + Math.round(drop.getValue().value())
                  + " dB on all "
                  + systemsHit(band)
                  + "satellites: interference likely"));
    }
  }

  private boolean sparesNoBand() {
    Set<RadioBand> judged = EnumSet.noneOf(RadioBand.class);
    Set<RadioBand> weak = EnumSet.noneOf(RadioBand.class);
    for (int position = 0; position < signals.size(); position++) {
      RadioBand band = RadioBand.of(signals.signalAt(position));
      if (signals.valueAt(position).isWeak()) {
        weak.add(band);
      } else if (signals.valueAt(position).isJudged()) {
        judged.add(band);
      }
    }
    return weak.containsAll(judged);
  }

  /** Such as {@code "GPS and Galileo "}; empty if no system on the band is spared. */
  private String systemsHit(RadioBand band) {
    Set<GnssSystem> hit = EnumSet.noneOf(GnssSystem.class);
    Set<GnssSystem> judged = EnumSet.noneOf(GnssSystem.class);
    for (int position = 0; position < signals.size(); position++) {
      Signal signal = signals.signalAt(position);
      SignalStrength strength = signals.valueAt(position);
      if (RadioBand.of(signal) == band && (strength.isWeak() || strength.isJudged())) {
        (strength.isWeak() ? hit : judged).add(signal.system());
      }
    }
    return hit.containsAll(judged)
        ? ""
        : hit.stream().map(GnssSystem::displayName).collect(Collectors.joining(" and ", "", " "));
  }

  @Override
  public void transfer(State state) {
    signals.transfer(state);
    allBands = state.of(allBands);
  }
}
