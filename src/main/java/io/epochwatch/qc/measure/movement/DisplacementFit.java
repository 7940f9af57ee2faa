package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Median;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A robust fit of {@code sum = clock − lineOfSight · offset}, level or with the height, and how
 * much better it explains the sums than its two rivals do.
 */
final class DisplacementFit {
  /** So many satellites may have stepped at once. */
  static final int LEFT_OUT = 2;

  // The numbers of unknowns.
  private static final int LEVEL = 3;
  private static final int WITH_HEIGHT = 4;

  /** By this cost a fit with the height must beat a level one: three sigmas. */
  private static final double COST_OF_HEIGHT = 9;

  private static final int PASSES = 12;
  private static final double SCALE_STEP = 1.5;

  private final WeightedRangeSums ranges;
  private final double[][] design;
  private final int unknowns;
  private final double[] solution = new double[WITH_HEIGHT];
  private final double[][] covariance;
  private final double[] misfits;

  private DisplacementFit(WeightedRangeSums ranges, double[][] design, int unknowns) {
    this.ranges = ranges;
    this.design = design;
    this.unknowns = unknowns;
    covariance = new double[unknowns][unknowns];
    misfits = new double[ranges.count];
  }

  /**
   * Level, unless the sums ask for a height or it is known that there is one. Null if they do not
   * determine an offset.
   */
  static @Nullable DisplacementFit best(
      WeightedRangeSums ranges, IntFunction<Enu> directions, boolean withHeight) {
    if (ranges.count < TdcpMovementDetector.FEWEST_SATELLITES) {
      return null;
    }
    double[][] design = new double[ranges.count][];
    for (int i = 0; i < design.length; i++) {
      Enu toward = directions.apply(ranges.slots[i]);
      design[i] = new double[] {1, -toward.east(), -toward.north(), -toward.up()};
    }
    DisplacementFit level = of(ranges, design, LEVEL);
    DisplacementFit full = of(ranges, design, WITH_HEIGHT);
    boolean asked = level != null && full != null && full.cost() + COST_OF_HEIGHT < level.cost();
    return withHeight || asked ? full : level;
  }

  private static @Nullable DisplacementFit of(
      WeightedRangeSums ranges, double[][] design, int unknowns) {
    DisplacementFit fit = new DisplacementFit(ranges, design, unknowns);
    fit.measureMisfits();
    for (int pass = 0; pass < PASSES; pass++) {
      // A large movement makes all sums outliers, so the scale narrows as the fit gets better.
      if (!fit.solve(pass == PASSES - 1 ? 1 : fit.medianMisfit())) {
        return null;
      }
      fit.measureMisfits();
    }
    return fit;
  }

  Enu offset() {
    return new Enu(solution[1], solution[2], solution[3]);
  }

  boolean hasHeight() {
    return unknowns == WITH_HEIGHT;
  }

  /** The sum over the axes. */
  double offsetVariance() {
    double variance = 0;
    for (int i = 1; i < unknowns; i++) {
      variance += covariance[i][i];
    }
    return variance;
  }

  /** Whether another offset lies outside this one's error. */
  boolean differsFrom(Enu other) {
    return offset().minus(other).length()
        > StudentTLoss.OUTLIER_SIGMAS * Math.sqrt(offsetVariance());
  }

  private double cost() {
    double cost = 0;
    for (double misfit : misfits) {
      cost += StudentTLoss.cost(misfit);
    }
    return cost;
  }

  /** How many satellites are no outliers. */
  int agreeing() {
    int agreeing = 0;
    for (double misfit : misfits) {
      agreeing += misfit < StudentTLoss.OUTLIER_SIGMAS * StudentTLoss.OUTLIER_SIGMAS ? 1 : 0;
    }
    return agreeing;
  }

  /**
   * By how much it beats "the antenna stands and some satellites stepped", without the two that
   * speak most for it. The rival may choose its clock anew for that.
   */
  double leadOverSteps() {
    double[] costs = new double[ranges.count];
    Arrays.setAll(costs, i -> StudentTLoss.cost(misfits[i]));
    double[] leads = new double[ranges.count];
    double least = Double.POSITIVE_INFINITY;
    for (int start = 0; start < ranges.count; start++) {
      double clockMeters = ranges.clockMeters(ranges.meters[start]);
      Arrays.setAll(leads, i -> StudentTLoss.cost(ranges.misfit(i, clockMeters)) - costs[i]);
      Arrays.sort(leads);
      least = Math.min(least, Arrays.stream(leads, 0, leads.length - LEFT_OUT).sum());
    }
    return least;
  }

  /**
   * By how much it beats "the antenna stands and all satellites are noisier than usual". An unknown
   * can absorb one sum of any noise, so only the spare sums count.
   */
  double leadOverNoise() {
    double previous = Double.POSITIVE_INFINITY;
    double clockMeters = ranges.clockMeters(solution[0]);
    for (double scale = 1; ; scale *= SCALE_STEP) {
      double cost = (ranges.count - unknowns) * 2 * StrictMath.log(scale);
      for (int i = 0; i < ranges.count; i++) {
        cost += StudentTLoss.cost(ranges.misfit(i, clockMeters) / (scale * scale));
      }
      if (!(cost < previous)) {
        return previous - cost();
      }
      previous = cost;
    }
  }

  private void measureMisfits() {
    for (int i = 0; i < ranges.count; i++) {
      double fitted = 0;
      for (int u = 0; u < unknowns; u++) {
        fitted += design[i][u] * solution[u];
      }
      misfits[i] = ranges.misfit(i, fitted);
    }
  }

  private double medianMisfit() {
    return Math.max(1, Median.upper(misfits.clone()));
  }

  private boolean solve(double usualMisfit) {
    double[] right = new double[unknowns];
    for (double[] row : covariance) {
      Arrays.fill(row, 0);
    }
    for (int i = 0; i < ranges.count; i++) {
      double weight = ranges.weights[i] * StudentTLoss.weight(misfits[i] / usualMisfit);
      NormalEquations.addEquation(covariance, right, design[i], ranges.meters[i], weight);
    }
    if (!NormalEquations.invert(covariance)) {
      return false;
    }
    for (int u = 0; u < unknowns; u++) {
      solution[u] = NormalEquations.dot(covariance[u], right);
    }
    return true;
  }
}
