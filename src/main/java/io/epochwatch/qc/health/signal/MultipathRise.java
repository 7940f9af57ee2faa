package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.sky.SkyBaseline;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.SignalMap;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.OrderStatistics;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Decimals;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * The health check for {@code multipath_rise}, which reports code multipath that has grown on
 * nearly all satellites. Once a minute it compares each satellite's long-window multipath with the
 * baseline for its signal, elevation and sky cell. The test statistic is the median of {@code
 * ln(multipath / baseline)} over the satellites.
 */
public final class MultipathRise implements Symptom {
  private static final double EVALUATION_SECONDS = 60;

  /** The usual mask for multipath figures. Below it, the horizon decides them. */
  private static final double LOWEST_DEGREES = 10;

  /** The fewest of which one can be the unaffected fifth. */
  private static final int FEWEST_SATELLITES = 5;

  /** The share of the satellites that need not show the rise. */
  private static final double UNAFFECTED_SHARE = 0.2;

  private static final double THRESHOLD_SIGMAS = 6;
  private static final double MEMORY_SECONDS = 86_400;

  /**
   * A smaller rise is ignored. A smoothed code has a few centimetres of multipath, and doubling
   * that is harmless.
   */
  private static final double SMALLEST_RISE_METERS = 0.1;

  /**
   * The data needed for a baseline, summed over the satellites. Multipath varies a lot from pass to
   * pass.
   */
  private static final double SATELLITE_SECONDS_TO_KNOW = 3 * 3600;

  /**
   * A cell's baseline is shrunk towards zero with this weight. It is large, so that the pass now
   * crossing a cell does not become its own baseline.
   */
  private static final double CELL_PRIOR_SECONDS = 2 * 3600;

  /** The long window holds 600 s of codes, and is renewed every 120 s. */
  private static final double WINDOW_SECONDS = 720;

  private final SkyBaseline sky;
  private final Predicate<Satellite> isHidden;
  private final BooleanSupplier isExplained;

  /** The baselines of ln(multipath). Logarithms are used because multipath varies by factors. */
  private final SignalMap<ElevationBaseline> baselines =
      new SignalMap<>(() -> new ElevationBaseline(MEMORY_SECONDS));

  /** The threshold on the median of ln(multipath / baseline). */
  private final AdaptiveThreshold rise =
      new AdaptiveThreshold(THRESHOLD_SIGMAS, 3 * EVALUATION_SECONDS, 2 * EVALUATION_SECONDS);

  private double sinceEvaluationSeconds;
  private double learntSatelliteSeconds;

  /** The time until the noisy codes of another problem have left the long window. */
  private double taintedSeconds;

  /** The median multipath at the latest evaluation that was over the threshold, or NaN. */
  private double badMeters = Double.NaN;

  /**
   * @param isHidden whether a satellite is behind a reported obstruction
   * @param isExplained whether another problem that makes the codes noisy is being reported
   */
  public MultipathRise(
      SkyBaseline sky, Predicate<Satellite> isHidden, BooleanSupplier isExplained) {
    this.sky = sky;
    this.isHidden = isHidden;
    this.isExplained = isExplained;
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    sinceEvaluationSeconds += seconds;
    taintedSeconds =
        isExplained.getAsBoolean() ? WINDOW_SECONDS : Math.max(0, taintedSeconds - seconds);
  }

  /** Evaluates at each whole minute, or at each epoch if those are rarer. */
  @Override
  public void scan(CheckedEpoch checked, List<Direction> unobserved, StationSettings settings) {
    if (checked.epoch().time().halfMinute() % 2 != 0
        && sinceEvaluationSeconds < EVALUATION_SECONDS) {
      return;
    }
    sinceEvaluationSeconds = 0;
    Epoch epoch = checked.epoch();
    double[] logMeters = new double[epoch.rowCount()];
    double[] overElevation = new double[epoch.satelliteCount()];
    OrderStatistics logRatios = new OrderStatistics();
    OrderStatistics meters = new OrderStatistics();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (isEligible(checked, slot)) {
        overElevation[slot] = measure(checked, slot, logMeters, meters);
        int cell = sky.cellOf(epoch.satellite(slot));
        logRatios.add(
            overElevation[slot] - sky.multipathLogRatio.blended(cell, 0, CELL_PRIOR_SECONDS));
      }
    }
    double floor = StrictMath.log(settings.limit(Limit.MULTIPATH_RATIO));
    double median = logRatios.median();
    double least = logRatios.quantile(UNAFFECTED_SHARE);
    boolean known = learntSatelliteSeconds >= SATELLITE_SECONDS_TO_KNOW;
    boolean explained = taintedSeconds > 0;
    if (known && logRatios.size() >= FEWEST_SATELLITES) {
      double allowance = rise.allowance(floor);
      boolean bad =
          median >= allowance
              && least >= floor / 2
              && meters.median() * (1 - StrictMath.exp(-median)) >= SMALLEST_RISE_METERS
              && (rise.alarm().isRaised() || !explained);
      rise.alarm().update(bad, median < allowance / 2, StrictMath.exp(median), EVALUATION_SECONDS);
      badMeters = bad ? meters.median() : badMeters;
      if (!explained) {
        rise.learn(median, floor, EVALUATION_SECONDS);
      }
    }
    if (rise.alarm().isClear() && !explained && !(known && least >= floor / 4)) {
      for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
        if (isEligible(checked, slot)) {
          sky.multipathLogRatio.learn(
              sky.cellOf(epoch.satellite(slot)), overElevation[slot], EVALUATION_SECONDS);
          learn(checked, slot, logMeters);
        }
      }
    }
  }

  /**
   * Stores ln(multipath) of each of a satellite's codes in {@code logMeters} by row, and adds their
   * mean multipath to {@code meters}.
   *
   * @return the mean of ln(multipath / baseline for the elevation), or NaN without any multipath
   */
  private double measure(
      CheckedEpoch checked, int slot, double[] logMeters, OrderStatistics meters) {
    Epoch epoch = checked.epoch();
    Mean logRatio = new Mean();
    Mean ownMeters = new Mean();
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (checked.multipath().longMeters(row) > 0) {
        logMeters[row] = StrictMath.log(checked.multipath().longMeters(row));
        logRatio.add(
            logMeters[row]
                - baselines.get(epoch.signal(row)).at(checked.sky().elevationDegrees(slot)));
        ownMeters.add(checked.multipath().longMeters(row));
      }
    }
    meters.add(ownMeters.value());
    return logRatio.value();
  }

  private void learn(CheckedEpoch checked, int slot, double[] logMeters) {
    Epoch epoch = checked.epoch();
    boolean any = false;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (checked.multipath().longMeters(row) > 0) {
        baselines
            .get(epoch.signal(row))
            .learn(checked.sky().elevationDegrees(slot), logMeters[row], EVALUATION_SECONDS);
        any = true;
      }
    }
    learntSatelliteSeconds += any ? EVALUATION_SECONDS : 0;
  }

  private boolean isEligible(CheckedEpoch checked, int slot) {
    Satellite satellite = checked.epoch().satellite(slot);
    return !(checked.sky().elevationDegrees(slot) < LOWEST_DEGREES)
        && !checked.ionosphere().isIrregular(satellite)
        && !isHidden.test(satellite);
  }

  @Override
  public void report(List<Problem> problems) {
    if (rise.alarm().isRaised()) {
      problems.add(
          new Problem(
              Cause.MULTIPATH_RISE,
              "",
              "Multipath is "
                  + Problem.figure(rise.alarm().lastBadValue())
                  + " times its normal in all directions"
                  + (Double.isNaN(badMeters)
                      ? ""
                      : ", at " + Decimals.fixed(badMeters, 2) + " m")));
    }
  }

  @Override
  public void transfer(State state) {
    baselines.transfer(state);
    rise.transferAsAlarm(state);
    sinceEvaluationSeconds = state.of(sinceEvaluationSeconds);
    learntSatelliteSeconds = state.of(learntSatelliteSeconds);
    if (state.version() >= 2) {
      badMeters = state.of(badMeters);
    }
    taintedSeconds = state.version() >= 3 ? state.of(taintedSeconds) : 0;
  }
}
