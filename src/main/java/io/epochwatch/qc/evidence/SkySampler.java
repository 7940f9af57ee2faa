package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.HealthMonitor;
import io.epochwatch.qc.health.SignalDeviations;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Makes a {@link SkySample} in each round, at the epoch at which health surveys the sky. */
final class SkySampler implements State.Part {
  /** Half of the power. Weather does not take so much from stations far apart. */
  private static final double FADE_DB = 3;

  private final SatelliteAnomalyDetector satellites = new SatelliteAnomalyDetector();
  private final TecJumpDetector tec = new TecJumpDetector();

  /** On which C/N0 has ever been judged. */
  private List<RadioBand> knownBands = List.of();

  private SkySample latest = SkySample.NONE;
  private long round;

  SkySample latest() {
    return latest;
  }

  /** Of the latest sample. */
  long round() {
    return round;
  }

  /** Takes an epoch that health has judged, and says whether it gave a new sample. */
  boolean take(CheckedEpoch checked, HealthMonitor health, SatelliteGeometry geometry) {
    satellites.count(checked);
    long now = health.surveyedHalfMinute();
    if (now == round) {
      return false;
    }
    if (health.isSpoilt()) {
      satellites.forget();
      latest = SkySample.NONE;
      round = now;
      return true;
    }
    SymptomFlagList signs = new SymptomFlagList(latest, now);
    for (Problem problem : health.problems()) {
      signs.add(problem.cause().key(), problem.subject(), Double.NaN);
    }
    SignalDeviations departures = health.departures();
    List<RadioBand> bands = judgeBands(checked.epoch(), health.problems(), departures, signs);
    boolean measuresTec = tec.report(checked, signs);
    SatelliteAssessment sky =
        satellites.report(checked, geometry, departures, Math.abs(now - round));
    latest = new SkySample(bands, measuresTec, signs.signs(), sky);
    round = now;
    return true;
  }

  private List<RadioBand> judgeBands(
      Epoch epoch, List<Problem> problems, SignalDeviations departures, SymptomFlagList signs) {
    List<RadioBand> judged = new ArrayList<>();
    Set<RadioBand> known = EnumSet.noneOf(RadioBand.class);
    known.addAll(knownBands);
    for (RadioBand band : RadioBand.values()) {
      double dropDb = departures.cn0DropDb(band);
      boolean lost =
          has(problems, Cause.CN0_DROP_BAND, band.name())
              || (dropDb >= FADE_DB / 2 && has(problems, Cause.CN0_DROP_ALL, ""))
              || (known.contains(band) && isSilenced(band, epoch, problems));
      if (lost) {
        signs.add(SymptomFlag.BAND_LOST, band.name(), dropDb);
      }
      if (dropDb >= FADE_DB) {
        signs.add(SymptomFlag.FADE, band.name(), dropDb);
      }
      if (lost || !Double.isNaN(dropDb)) {
        judged.add(band);
        known.add(band);
      }
    }
    knownBands = List.copyOf(known);
    return judged;
  }

  private static boolean has(List<Problem> problems, Cause cause, String subject) {
    return problems.stream().anyMatch(one -> one.cause() == cause && one.subject().equals(subject));
  }

  /** Close to a jammer, a band has no C/N0 left to drop. */
  private static boolean isSilenced(RadioBand band, Epoch epoch, List<Problem> problems) {
    if (problems.stream().noneMatch(problem -> problem.cause() == Cause.SIGNAL_LOST)) {
      return false;
    }
    for (int row = 0; row < epoch.rowCount(); row++) {
      if (epoch.hasPhase(row) && RadioBand.of(epoch.signal(row)) == band) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void transfer(State state) {
    satellites.transfer(state);
    tec.transfer(state);
    knownBands = state.list(knownBands, RadioBand.L1, State::of);
    latest = SkySample.transfer(state, latest);
    round = state.of(round);
  }
}
