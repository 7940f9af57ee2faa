package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.geometry.Geometry;
import io.epochwatch.qc.health.Departures;
import io.epochwatch.qc.health.Health;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Makes a {@link Sample} in each round, at the epoch at which health surveys the sky. */
final class Sampler implements State.Part {
  /** Half of the power. Weather does not take so much from stations far apart. */
  private static final double FADE_DB = 3;

  private final SatelliteWatch satellites = new SatelliteWatch();
  private final TecWatch tec = new TecWatch();

  /** On which C/N0 has ever been judged. */
  private List<RadioBand> knownBands = List.of();

  private Sample latest = Sample.NONE;
  private long round;

  Sample latest() {
    return latest;
  }

  /** Of the latest sample. */
  long round() {
    return round;
  }

  /** Takes an epoch that health has judged, and says whether it gave a new sample. */
  boolean take(CheckedEpoch checked, Health health, Geometry geometry) {
    satellites.count(checked);
    long now = health.surveyedHalfMinute();
    if (now == round) {
      return false;
    }
    if (health.isSpoilt()) {
      satellites.forget();
      latest = Sample.NONE;
      round = now;
      return true;
    }
    SignList signs = new SignList(latest, now);
    for (Problem problem : health.problems()) {
      signs.add(problem.cause().key(), problem.subject(), Double.NaN);
    }
    Departures departures = health.departures();
    List<RadioBand> bands = judgeBands(checked.epoch(), health.problems(), departures, signs);
    boolean measuresTec = tec.report(checked, signs);
    SkyReport sky = satellites.report(checked, geometry, departures, Math.abs(now - round));
    latest = new Sample(bands, measuresTec, signs.signs(), sky);
    round = now;
    return true;
  }

  private List<RadioBand> judgeBands(
      Epoch epoch, List<Problem> problems, Departures departures, SignList signs) {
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
        signs.add(Sign.BAND_LOST, band.name(), dropDb);
      }
      if (dropDb >= FADE_DB) {
        signs.add(Sign.FADE, band.name(), dropDb);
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
    latest = Sample.transfer(state, latest);
    round = state.of(round);
  }
}
