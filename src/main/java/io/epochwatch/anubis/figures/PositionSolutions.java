package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.result.Fix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The single-point positions of the marker from one GNSS, or from all together, with their mean and
 * standard deviations for an Anubis report. Outliers are rejected in one pass: a position is left
 * out if it is more than three times the 3D standard deviation from the mean.
 */
public final class PositionSolutions {
  private static final double OUTLIER_SIGMAS = 3;

  /**
   * The engine's fix at a step.
   *
   * @param marker the fix less the antenna's eccentricity
   * @param observed the system's satellites at the epoch, used or not
   */
  public record Solution(Fix fix, Vector3 marker, int observed) {}

  private final List<Solution> all;
  private final List<Vector3> used = new ArrayList<>();

  PositionSolutions(List<Solution> all) {
    this.all = all;
    for (Solution solution : all) {
      used.add(solution.marker());
    }
    Vector3 mean = mean();
    double limitMeters = OUTLIER_SIGMAS * scatterXyz().length();
    used.removeIf(position -> limitMeters > 0 && position.minus(mean).length() > limitMeters);
  }

  public List<Solution> all() {
    return all;
  }

  /** The number of positions that remain after outlier rejection. */
  public int used() {
    return used.size();
  }

  public Vector3 mean() {
    Vector3 sum = Vector3.ZERO;
    for (Vector3 position : used) {
      sum = sum.plus(position);
    }
    return sum.times(1.0 / used.size());
  }

  /** The standard deviations along the Earth's axes. */
  public Vector3 scatterXyz() {
    return scatter(null);
  }

  /** The standard deviations to the north, the east and up, in that order. */
  public Vector3 scatterNorthEastUp() {
    return scatter(new LocalFrame(mean()));
  }

  private Vector3 scatter(@Nullable LocalFrame horizon) {
    Vector3 mean = mean();
    Vector3 squares = Vector3.ZERO;
    for (Vector3 position : used) {
      Vector3 d = position.minus(mean);
      if (horizon != null) {
        Enu local = horizon.toEnu(d);
        d = new Vector3(local.north(), local.east(), local.up());
      }
      squares = squares.plus(new Vector3(d.x() * d.x(), d.y() * d.y(), d.z() * d.z()));
    }
    Vector3 variance = squares.times(1.0 / used.size());
    return new Vector3(Math.sqrt(variance.x()), Math.sqrt(variance.y()), Math.sqrt(variance.z()));
  }
}
