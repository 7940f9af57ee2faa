package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Median;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * Keeps a station's last five single point positions (fixes), from which {@link WorkingPosition}
 * chooses the position for computing elevations and ranges. It gives their median, and tells a
 * receiver that is travelling from one whose fixes are merely noisy.
 */
final class RecentFixes implements State.Part {
  private static final int KEPT = 5;
  private static final double LARGE_STEP_METERS = 8;
  private static final double LARGE_STEP_SIGMAS = 3;

  // The newest comes first.
  private final double[] x = new double[KEPT];
  private final double[] y = new double[KEPT];
  private final double[] z = new double[KEPT];
  private final double[] sigmas = new double[KEPT];
  private int count;

  void add(Vector3 position, double sigmaMeters) {
    push(x, position.x());
    push(y, position.y());
    push(z, position.z());
    push(sigmas, sigmaMeters);
    count = Math.min(count + 1, KEPT);
  }

  Vector3 median() {
    return new Vector3(median(x), median(y), median(z));
  }

  double sigmaMeters() {
    return median(sigmas);
  }

  /**
   * Whether the last three steps were all large and in about one direction. Noise changes
   * direction, and a single bad fix causes only two large steps.
   */
  boolean travels() {
    return count > 3
        && isLargeStep(0)
        && isLargeStep(1)
        && isLargeStep(2)
        && continues(0)
        && continues(1);
  }

  boolean rests() {
    return !isLargeStep(0) && !isLargeStep(1) && !isLargeStep(2);
  }

  @Override
  public void transfer(State state) {
    state.fill(x);
    state.fill(y);
    state.fill(z);
    state.fill(sigmas);
    count = state.of(count);
  }

  private boolean isLargeStep(int age) {
    double noise = LARGE_STEP_SIGMAS * Math.max(sigmas[age], sigmas[age + 1]);
    return step(age).length() > Math.max(LARGE_STEP_METERS, noise);
  }

  /** Whether a step turns by less than 60° from the one before. */
  private boolean continues(int age) {
    return step(age).dot(step(age + 1)) > 0.5 * step(age).length() * step(age + 1).length();
  }

  private Vector3 step(int age) {
    return new Vector3(x[age] - x[age + 1], y[age] - y[age + 1], z[age] - z[age + 1]);
  }

  /**
   * The median of an odd number of the newest values, so that it never falls between two clusters.
   */
  private double median(double[] values) {
    return Median.upper(Arrays.copyOf(values, count % 2 == 0 ? count - 1 : count));
  }

  private static void push(double[] values, double newest) {
    System.arraycopy(values, 0, values, 1, KEPT - 1);
    values[0] = newest;
  }
}
