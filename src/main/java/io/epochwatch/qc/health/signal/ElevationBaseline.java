package io.epochwatch.qc.health.signal;

import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.Ewma;
import org.jspecify.annotations.Nullable;

/**
 * The baseline of one quantity, such as a signal's C/N0 or multipath, as a function of elevation.
 * It keeps an {@link Ewma} for each 10° of elevation, and one more for satellites whose elevation
 * is unknown.
 */
final class ElevationBaseline implements State.Part {
  private static final int UNKNOWN = 9;
  private static final double BIN_DEGREES = 10;
  private static final double SECONDS_TO_KNOW = 300;

  private final @Nullable Ewma[] bins = new Ewma[UNKNOWN + 1];
  private final double memorySeconds;

  ElevationBaseline(double memorySeconds) {
    this.memorySeconds = memorySeconds;
  }

  void learn(double elevationDegrees, double value, double seconds) {
    Ewma baseline = bins[bin(elevationDegrees)];
    if (baseline == null) {
      baseline = new Ewma(memorySeconds);
      bins[bin(elevationDegrees)] = baseline;
    }
    baseline.learn(value, seconds);
  }

  /**
   * Returns the baseline, interpolated linearly between the centres of the bins, or NaN if the bin
   * has too little data.
   */
  double at(double elevationDegrees) {
    int bin = bin(elevationDegrees);
    double past = elevationDegrees / BIN_DEGREES - (bin + 0.5);
    int next = bin + (past < 0 ? -1 : 1);
    double slope = bin < UNKNOWN && next >= 0 && next < UNKNOWN ? of(next) - of(bin) : Double.NaN;
    return of(bin) + (Double.isNaN(slope) ? 0 : Math.abs(past) * slope);
  }

  private double of(int bin) {
    Ewma baseline = bins[bin];
    return baseline != null && baseline.hasLearnt(SECONDS_TO_KNOW) ? baseline.value() : Double.NaN;
  }

  private static int bin(double degrees) {
    return degrees >= 0 ? Math.min(UNKNOWN - 1, (int) (degrees / BIN_DEGREES)) : UNKNOWN;
  }

  @Override
  public void transfer(State state) {
    state.sparse(bins, bin -> new Ewma(memorySeconds));
  }
}
