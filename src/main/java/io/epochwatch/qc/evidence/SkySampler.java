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

/**
 * Gathers a station's symptoms into a {@link SkySample} once in each 30 s window, so that they can
 * be compared with those of other stations. It combines the health monitor's problems and C/N0
 * drops with the results of {@link TecJumpDetector} and {@link SatelliteAnomalyDetector}.
 */
final class SkySampler implements State.Part {

  /**
   * The smallest drop that is flagged as a fade: half of the power. Weather does not weaken distant
   * stations this much at once.
   */
  private static final double FADE_DB = 3;

  /** A lost band is a problem of its own, or part of a drop on what is left. */
  private static final Set<Cause> NAMING_A_LOST_BAND =
      EnumSet.of(Cause.SIGNAL_LOST, Cause.CN0_DROP_BAND, Cause.CN0_DROP_ALL);

  private final SatelliteAnomalyDetector satellites = new SatelliteAnomalyDetector();
  private final TecJumpDetector tec = new TecJumpDetector();

  /** The bands on which a C/N0 drop has ever been measurable. */
  private List<RadioBand> knownBands = List.of();

  private SkySample latest = SkySample.NONE;
  private long window;

  SkySample latest() {
    return latest;
  }

  /** Returns the window of the latest sample. */
  long window() {
    return window;
  }

  /**
   * Takes an epoch after the health monitor has seen it, and returns whether it produced a new
   * sample.
   */
  boolean take(CheckedEpoch checked, HealthMonitor health, SatelliteGeometry geometry) {
    satellites.count(checked);
    long now = health.scannedHalfMinute();
    if (now == window) {
      return false;
    }
    if (health.isDataInvalid()) {
      satellites.forget();
      latest = SkySample.NONE;
      window = now;
      return true;
    }
    SymptomFlagList flags = new SymptomFlagList(latest, now);
    for (Problem problem : health.problems()) {
      flags.add(problem.cause().key(), problem.subject(), Double.NaN);
    }
    SignalDeviations deviations = health.deviations();
    List<RadioBand> bands = evaluateBands(checked.epoch(), health.problems(), deviations, flags);
    boolean measuresTec = tec.report(checked, flags);
    SatelliteAssessment sky =
        satellites.report(checked, geometry, deviations, Math.abs(now - window));
    latest = new SkySample(bands, measuresTec, flags.flags(), sky);
    window = now;
    return true;
  }

  private List<RadioBand> evaluateBands(
      Epoch epoch, List<Problem> problems, SignalDeviations deviations, SymptomFlagList flags) {
    List<RadioBand> judged = new ArrayList<>();
    Set<RadioBand> known = EnumSet.noneOf(RadioBand.class);
    known.addAll(knownBands);
    for (RadioBand band : RadioBand.values()) {
      double dropDb = deviations.cn0DropDb(band);
      boolean lost =
          has(problems, Cause.CN0_DROP_BAND, band.name())
              || (dropDb >= FADE_DB / 2 && has(problems, Cause.CN0_DROP_ALL, ""))
              || (known.contains(band) && isSilenced(band, epoch, problems));
      if (lost) {
        flags.add(SymptomFlag.BAND_LOST, band.name(), dropDb);
      }
      if (dropDb >= FADE_DB) {
        flags.add(SymptomFlag.FADE, band.name(), dropDb);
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

  /**
   * Whether the band has no phase left at all. Close to a jammer, there is no C/N0 in which to see
   * a drop.
   */
  private static boolean isSilenced(RadioBand band, Epoch epoch, List<Problem> problems) {
    if (problems.stream().noneMatch(problem -> NAMING_A_LOST_BAND.contains(problem.cause()))) {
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
    window = state.of(window);
  }
}
