package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Alarm;
import io.epochwatch.qc.health.symptom.Readings;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;

/** More multipath in the long window, on most signals, than is normal at their elevations. */
public final class MultipathRise implements Symptom {
  private static final double LOOK_SECONDS = 60;
  private static final double LOWEST_DEGREES = 10;
  private static final int FEWEST_SATELLITES = 5;

  /** Multipath varies much from pass to pass: the normal needs this many satellite-seconds. */
  private static final double SATELLITE_SECONDS_TO_KNOW = 3 * 3600;

  /** Of the logarithm, since multipath scatters by factors. */
  private final SignalMap<ElevationNormal> normals = new SignalMap<>(ElevationNormal::new);

  private final Alarm alarm = new Alarm(3 * LOOK_SECONDS, 2 * LOOK_SECONDS);
  private double sinceLookSeconds;
  private double learntSatelliteSeconds;

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    sinceLookSeconds += seconds;
    if (sinceLookSeconds < LOOK_SECONDS) {
      return;
    }
    sinceLookSeconds = 0;
    Readings satellites = new Readings();
    for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
      satellites.add(logRatio(checked, slot));
    }
    double logLimit = StrictMath.log(settings.limit(Limit.MULTIPATH_RATIO));
    double median = satellites.median();
    boolean known = learntSatelliteSeconds >= SATELLITE_SECONDS_TO_KNOW;
    if (known && satellites.size() >= FEWEST_SATELLITES) {
      boolean bad = median >= logLimit && satellites.quantile(0.2) >= logLimit / 2;
      alarm.update(bad, median < logLimit / 2, StrictMath.exp(median), LOOK_SECONDS);
    }
    if (alarm.isCalm() && !(known && satellites.quantile(0.2) >= logLimit / 4)) {
      for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
        learn(checked, slot);
      }
    }
  }

  /** The mean over a satellite's codes of log(multipath / normal); NaN if it has none. */
  private double logRatio(CheckedEpoch checked, int slot) {
    Epoch epoch = checked.epoch();
    Mean mean = new Mean();
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (counts(checked, slot, row)) {
        double normal = normals.get(epoch.signal(row)).at(checked.sky().elevationDegrees(slot));
        mean.add(StrictMath.log(checked.multipath().longMeters(row)) - normal);
      }
    }
    return mean.value();
  }

  private void learn(CheckedEpoch checked, int slot) {
    Epoch epoch = checked.epoch();
    boolean any = false;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (counts(checked, slot, row)) {
        double logMeters = StrictMath.log(checked.multipath().longMeters(row));
        normals
            .get(epoch.signal(row))
            .learn(checked.sky().elevationDegrees(slot), logMeters, LOOK_SECONDS);
        any = true;
      }
    }
    learntSatelliteSeconds += any ? LOOK_SECONDS : 0;
  }

  private static boolean counts(CheckedEpoch checked, int slot, int row) {
    return checked.multipath().longMeters(row) > 0
        && !(checked.sky().elevationDegrees(slot) < LOWEST_DEGREES);
  }

  @Override
  public void report(List<Problem> problems) {
    if (alarm.isRaised()) {
      problems.add(
          new Problem(
              Cause.MULTIPATH_RISE,
              "",
              "Multipath is "
                  + Problem.figure(alarm.evidence())
                  + " times its normal: a new reflector, snow or a damaged antenna likely"));
    }
  }

  @Override
  public void transfer(State state) {
    normals.transfer(state);
    alarm.transfer(state);
    sinceLookSeconds = state.of(sinceLookSeconds);
    learntSatelliteSeconds = state.of(learntSatelliteSeconds);
  }
}
