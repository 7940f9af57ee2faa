package io.epochwatch.qc.health.signal;

import io.epochwatch.qc.health.symptom.Normal;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/** One signal's normal for each ten degrees of elevation, and one for an unknown elevation. */
final class ElevationNormal implements State.Part {
  private static final int UNKNOWN = 9;
  private static final double SECONDS_TO_KNOW = 300;

  private final @Nullable Normal[] bins = new Normal[UNKNOWN + 1];

  void learn(double elevationDegrees, double value, double seconds) {
    Normal normal = bins[bin(elevationDegrees)];
    if (normal == null) {
      normal = new Normal();
      bins[bin(elevationDegrees)] = normal;
    }
    normal.learn(value, seconds);
  }

  /** NaN where too little has been seen. */
  double at(double elevationDegrees) {
    Normal normal = bins[bin(elevationDegrees)];
    return normal != null && normal.hasLearnt(SECONDS_TO_KNOW) ? normal.value() : Double.NaN;
  }

  private static int bin(double degrees) {
    return degrees >= 0 ? Math.min(UNKNOWN - 1, (int) (degrees / 10)) : UNKNOWN;
  }

  @Override
  public void transfer(State state) {
    state.sparse(bins, bin -> new Normal());
  }
}
