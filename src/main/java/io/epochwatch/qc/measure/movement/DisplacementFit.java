package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Median;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how far the antenna has moved, and how significant that is. Its input is each
 * satellite's unexplained change of phase range, summed over a sliding window of time:
 *
 * <pre>sum = clock − lineOfSight · offset + error</pre>
 *
 * The fit minimises {@link StudentTLoss} by iteratively reweighted least squares. The movement is
 * then tested, by log-likelihood ratios, against two hypotheses in which the antenna stands still:
 * that some satellites' clocks stepped, and that all satellites are noisier than usual.
 */
final class DisplacementFit {

  /**
   * The number of satellites whose clocks may step at once. A movement must be evident without
   * them.
   */
  static final int LEFT_OUT = 2;

  // The numbers of unknowns.
  private static final int HORIZONTAL = 3;
  private static final int WITH_HEIGHT = 4;

  /** A fit with the height must lower the loss by this much (3σ) to replace a horizontal one. */
  private static final double COST_OF_HEIGHT = 9;

  private static final int PASSES = 12;
  private static final double SCALE_STEP = 1.5;

  private final WeightedRangeSums ranges;
  private final double[][] design;
  private final int unknowns;
  private final double[] solution = new double[WITH_HEIGHT];
  private final double[][] covariance;
  private final double[] chiSquares;

  private DisplacementFit(WeightedRangeSums ranges, double[][] design, int unknowns) {
    this.ranges = ranges;
    this.design = design;
    this.unknowns = unknowns;
    covariance = new double[unknowns][unknowns];
    chiSquares = new double[ranges.count];
  }

  /**
   * Fits a horizontal displacement, and adds the height if that fits significantly better.
   *
   * @param directions the unit vector towards the satellite in each slot
   * @param withHeight true to estimate the height in any case
   * @return null if the satellites do not determine a displacement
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
    DisplacementFit horizontal = of(ranges, design, HORIZONTAL);
    DisplacementFit full = of(ranges, design, WITH_HEIGHT);
    boolean heightIsSignificant =
        horizontal != null && full != null && full.cost() + COST_OF_HEIGHT < horizontal.cost();
    return withHeight || heightIsSignificant ? full : horizontal;
  }

  private static @Nullable DisplacementFit of(
      WeightedRangeSums ranges, double[][] design, int unknowns) {
    DisplacementFit fit = new DisplacementFit(ranges, design, unknowns);
    fit.computeResiduals();
    for (int pass = 0; pass < PASSES; pass++) {
      // After a large movement all sums are outliers at first. So the residuals are scaled by their
      // median, which shrinks as the fit converges.
      if (!fit.solve(pass == PASSES - 1 ? 1 : fit.medianChiSquare())) {
        return null;
      }
      fit.computeResiduals();
    }
    return fit;
  }

  Enu offset() {
    return new Enu(solution[1], solution[2], solution[3]);
  }

  boolean hasHeight() {
    return unknowns == WITH_HEIGHT;
  }

  /** The sum of the variances of the offset's components, in m². */
  double offsetVariance() {
    double variance = 0;
    for (int i = 1; i < unknowns; i++) {
      variance += covariance[i][i];
    }
    return variance;
  }

  /** Whether another offset differs from this one by more than three standard deviations. */
  boolean differsFrom(Enu other) {
    return offset().minus(other).length()
        > StudentTLoss.OUTLIER_SIGMAS * Math.sqrt(offsetVariance());
  }

  private double cost() {
    double cost = 0;
    for (double chiSquare : chiSquares) {
      cost += StudentTLoss.cost(chiSquare);
    }
    return cost;
  }

  /** The number of satellites whose residuals are within three standard deviations. */
  int agreeing() {
    int agreeing = 0;
    for (double chiSquare : chiSquares) {
      agreeing += chiSquare < StudentTLoss.OUTLIER_SIGMAS * StudentTLoss.OUTLIER_SIGMAS ? 1 : 0;
    }
    return agreeing;
  }

  /**
   * The log-likelihood ratio of this fit against "the antenna is fixed and some satellites' clocks
   * stepped". The two satellites that support the movement most are left out, and the null
   * hypothesis gets the receiver clock that suits it best.
   */
  double likelihoodRatioOverSteps() {
    double[] costs = new double[ranges.count];
    Arrays.setAll(costs, i -> StudentTLoss.cost(chiSquares[i]));
    double[] ratios = new double[ranges.count];
    double least = Double.POSITIVE_INFINITY;
    for (int start = 0; start < ranges.count; start++) {
      double clockMeters = ranges.clockMeters(ranges.meters[start]);
      Arrays.setAll(ratios, i -> StudentTLoss.cost(ranges.chiSquare(i, clockMeters)) - costs[i]);
      Arrays.sort(ratios);
      least = Math.min(least, Arrays.stream(ratios, 0, ratios.length - LEFT_OUT).sum());
    }
    return least;
  }

  /**
   * The log-likelihood ratio of this fit against "the antenna is fixed and all satellites are
   * noisier than usual", with the noise scale that suits that hypothesis best. The penalty for the
   * scale counts only the redundant satellites, since each unknown can absorb one sum of any size.
   */
  double likelihoodRatioOverNoise() {
    double previous = Double.POSITIVE_INFINITY;
    double clockMeters = ranges.clockMeters(solution[0]);
    for (double scale = 1; ; scale *= SCALE_STEP) {
      double cost = (ranges.count - unknowns) * 2 * StrictMath.log(scale);
      for (int i = 0; i < ranges.count; i++) {
        cost += StudentTLoss.cost(ranges.chiSquare(i, clockMeters) / (scale * scale));
      }
      if (!(cost < previous)) {
        return previous - cost();
      }
      previous = cost;
    }
  }

  private void computeResiduals() {
    for (int i = 0; i < ranges.count; i++) {
      double fitted = 0;
      for (int u = 0; u < unknowns; u++) {
        fitted += design[i][u] * solution[u];
      }
      chiSquares[i] = ranges.chiSquare(i, fitted);
    }
  }

  private double medianChiSquare() {
    return Math.max(1, Median.upper(chiSquares.clone()));
  }

  private boolean solve(double chiSquareScale) {
    double[] right = new double[unknowns];
    for (double[] row : covariance) {
      Arrays.fill(row, 0);
    }
    for (int i = 0; i < ranges.count; i++) {
      double weight = ranges.weights[i] * StudentTLoss.weight(chiSquares[i] / chiSquareScale);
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
