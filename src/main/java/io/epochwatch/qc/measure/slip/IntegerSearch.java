package io.epochwatch.qc.measure.slip;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lists the slip vectors N, with one entry per signal, that could explain one satellite's {@link
 * StepEquations}. {@link SlipPosterior} then computes the probability of each.
 *
 * <p>The method is sequential conditional least squares, as in ambiguity resolution, with a beam
 * search. Fixing one signal's slip improves the estimates of the range error g and the ionospheric
 * change I, which narrows the choices for the next signal. All variances are inflated, so that the
 * list also covers the heavy tails of {@link SlipLikelihood}. Candidates are whole cycles, and half
 * cycles that represent any fractional jump.
 */
final class IntegerSearch {
  // Factors on the variances: three times the predictions' sigmas, and twice the noise's.
  private static final double PREDICTION_WIDTH = 9;
  private static final double NOISE_WIDTH = 4;
  private static final double MOST_RANGE_VARIANCE = 1e8; // A larger one loses digits.
  private static final double SEARCH_SIGMAS = 4;
  private static final double LEAST_SEARCH_CYCLES = 0.75; // Covers a whole and a half cycle.

  // These two limits bound the time that one search can take.
  private static final int MOST_CYCLES_EACH_WAY = 16;
  private static final int MOST_BRANCHES = 48;

  // Costs are −2 ln(probability), and only rank the branches.
  private static final double COST_OF_SLIP = 3;
  private static final double COST_OF_FRACTION = 8;
  private static final double COST_OF_FURTHER_FRACTION = 3;
  private static final double COST_MARGIN = 24; // 160,000 times less likely than the best.

  /**
   * A node of the search: the slips fixed so far, and the estimates of g and I given those slips.
   * The fields gg, gi and ii are the elements of their covariance matrix.
   */
  @SuppressWarnings("ArrayRecordComponent") // Branches are never compared for equality.
  private record Branch(
      double[] cycles, double cost, double g, double i, double gg, double gi, double ii) {

    /** The Kalman update of x = (g, I) with H = (1, μ), as in {@link TrendFilter}; p is P Hᵀ. */
    Branch given(double[] chosen, double newCost, double mu, double residual, double variance) {
      double pg = gg + mu * gi;
      double pi = gi + mu * ii;
      double weight = 1 / (pg + mu * pi + variance);
      return new Branch(
          chosen,
          newCost,
          g + pg * weight * residual,
          i + pi * weight * residual,
          gg - pg * pg * weight,
          gi - pg * pi * weight,
          ii - pi * pi * weight);
    }

    boolean hasFraction() {
      for (double chosen : cycles) {
        if (!StepEquations.isWhole(chosen)) {
          return true;
        }
      }
      return false;
    }

    double variance(double mu) {
      return Math.max(0, gg + mu * (2 * gi + mu * ii));
    }
  }

  private final StepEquations step;

  /** The candidate slip vectors in cycles. The first is always the zero vector. */
  final List<double[]> candidates = new ArrayList<>();

  /** False if the constraints were too weak to list all the vectors that fit. */
  boolean complete = true;

  /** The best branches so far for the signal at hand, cheapest first. */
  private final Branch[] children = new Branch[MOST_BRANCHES + 1];

  private int childCount;
  private double costLimit;

  IntegerSearch(StepEquations step) {
    this.step = step;
    Branch[] branches = {root()};
    for (int s : searchOrder()) {
      childCount = 0;
      costLimit = Double.POSITIVE_INFINITY;
      for (Branch branch : branches) {
        expand(branch, s);
      }
      branches = Arrays.copyOf(children, childCount);
    }
    double[] none = new double[step.count];
    candidates.add(none);
    for (Branch branch : branches) {
      if (!Arrays.equals(branch.cycles, none)) {
        candidates.add(branch.cycles);
      }
    }
  }

  private Branch root() {
    double rangeVariance = Math.min(PREDICTION_WIDTH * step.rangeVariance, MOST_RANGE_VARIANCE);
    double ionosphereVariance = PREDICTION_WIDTH * step.ionosphereVariance;
    Branch prior =
        new Branch(new double[step.count], 0, 0, 0, rangeVariance, 0, ionosphereVariance);
    double codeVariance = NOISE_WIDTH * step.codeVariance;
    double limit = SEARCH_SIGMAS * Math.sqrt(prior.variance(step.codeMu) + codeVariance);
    return Math.abs(step.codeMeters) < limit
        ? prior.given(prior.cycles, 0, step.codeMu, step.codeMeters, codeVariance)
        : prior;
  }

  /**
   * The order in which signals are fixed: unflagged signals first, and among them the most precise.
   */
  private int[] searchOrder() {
    return IntStream.range(0, step.count)
        .boxed()
        .sorted(Comparator.comparingDouble(this::rank))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private double rank(int s) {
    return step.phaseVariance[s] + (step.lockStatuses[s] == LockStatus.NONE ? 0 : 1);
  }

  private void expand(Branch branch, int s) {
    double lambda = step.wavelengthMeters[s];
    double floatCycles = (step.phaseMeters[s] - branch.g + step.mu[s] * branch.i) / lambda;
    double variance = branch.variance(-step.mu[s]) + NOISE_WIDTH * step.phaseVariance[s];
    double radiusCycles =
        Math.max(LEAST_SEARCH_CYCLES, SEARCH_SIGMAS * Math.sqrt(variance) / lambda);
    if (radiusCycles > MOST_CYCLES_EACH_WAY) {
      complete &= radiusCycles < 2 * MOST_CYCLES_EACH_WAY;
      radiusCycles = MOST_CYCLES_EACH_WAY;
    }
    if (branch.cost >= costLimit) {
      return;
    }
    double fractionCost = branch.hasFraction() ? COST_OF_FURTHER_FRACTION : COST_OF_FRACTION;
    double first = Math.ceil(2 * (floatCycles - radiusCycles)) / 2;
    int halves = (int) Math.min(2 * (floatCycles + radiusCycles - first), 4 * MOST_CYCLES_EACH_WAY);
    for (int half = 0; half <= halves; half++) {
      branch(branch, s, first + 0.5 * half, floatCycles, fractionCost);
    }
    if (Math.abs(floatCycles) > radiusCycles) {
      branch(branch, s, 0, floatCycles, fractionCost);
    }
  }

  private void branch(
      Branch parent, int s, double cycles, double floatCycles, double fractionCost) {
    double residual = (floatCycles - cycles) * step.wavelengthMeters[s];
    double noise =
        SlipLikelihood.variance(step, s, cycles) + (NOISE_WIDTH - 1) * step.phaseVariance[s];
    double cost =
        parent.cost
            + residual * residual / (parent.variance(-step.mu[s]) + noise)
            + (cycles == 0 ? 0 : COST_OF_SLIP)
            + (StepEquations.isWhole(cycles) ? 0 : fractionCost);
    if (cost < costLimit) {
      double[] chosen = Arrays.copyOf(parent.cycles, step.count);
      chosen[s] = cycles;
      keep(parent.given(chosen, cost, -step.mu[s], residual, noise));
    }
  }

  /** Inserts a branch in order of cost, and drops those beyond the beam's width or cost limit. */
  private void keep(Branch child) {
    int at = childCount++;
    for (; at > 0 && children[at - 1].cost > child.cost; at--) {
      children[at] = children[at - 1];
    }
    children[at] = child;
    costLimit = children[0].cost + COST_MARGIN;
    while (childCount > MOST_BRANCHES || children[childCount - 1].cost > costLimit) {
      childCount--;
    }
    if (childCount == MOST_BRANCHES) {
      costLimit = children[childCount - 1].cost;
    }
  }
}
