package io.epochwatch.orbit;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.PositionAdjustment.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Single point positioning (SPP): computes a receiver's position from one epoch's pseudoranges by
 * iterated weighted least squares, with one receiver clock per system.
 *
 * <pre>P = range + Sagnac effect + troposphere + ionosphere + receiver clock</pre>
 *
 * Outliers are excluded one at a time by their standardised residuals, as in RAIM. A position is
 * returned only if redundant satellites confirm it.
 */
public final class PointPositioning {
  /** Four unknowns, and one more to check them. */
  public static final int MIN_SATELLITES = 5;

  private static final int MAX_PASSES = 8;

  /** An iteration that ends this far from the Earth's surface has diverged. */
  private static final double DIVERGED_METERS = 2_000e3;

  /**
   * The iteration ends at a smaller step, since another would change the position by millimetres.
   */
  private static final double CONVERGED_METERS = 15;

  /** A residual of this many standard deviations marks an outlier. */
  private static final double OUTLIER_SIGMAS = 4;

  /** A poor receiver may be this many times noisier than the weights assume, and no more. */
  private static final double MAX_NOISE_SCALE = 8;

  private static final double MAX_PDOP = 30;

  /**
   * The range error under Selective Availability, derived from its specified 100 m horizontally
   * (95%).
   */
  private static final double DITHER_METERS = 25;

  private final GpsTime time;
  private final List<Pseudorange> ranges;
  private final List<Satellite> excluded = new ArrayList<>();
  private final LocalFrame start;
  private LocalFrame frame;
  private Row[] rows = {};

  private PointPositioning(GpsTime time, List<Pseudorange> ranges, Vector3 start) {
    this.time = time;
    this.ranges = new ArrayList<>(ranges);
    this.start = new LocalFrame(start);
    this.frame = this.start;
  }

  /**
   * Returns the position, or null if the codes do not determine and confirm one.
   *
   * @param guess a start position; a good one saves time, and a wrong one does no harm
   */
  public static @Nullable PointSolution solve(
      GpsTime time, List<Pseudorange> ranges, @Nullable Vector3 guess) {
    if (ranges.size() < MIN_SATELLITES) {
      return null;
    }
    PointSolution solution =
        guess == null ? null : new PointPositioning(time, ranges, guess).solve();
    return solution != null ? solution : new PointPositioning(time, ranges, below(ranges)).solve();
  }

  /**
   * Returns by how much the time tag is later than the codes show, or zero if they show no error.
   *
   * @param near a position within some kilometres of the receiver
   * @see TimeTagError
   */
  public static double tagErrorSeconds(GpsTime time, List<Pseudorange> ranges, Vector3 near) {
    return TimeTagError.seconds(new PointPositioning(time, ranges, near).linearise());
  }

  /** The point on the ground below the middle of the satellites in view. */
  private static Vector3 below(List<Pseudorange> ranges) {
    Vector3 sum = Vector3.ZERO;
    for (Pseudorange range : ranges) {
      sum = sum.plus(range.sentFrom());
    }
    return sum.times(Geodetic.EQUATORIAL_RADIUS_METERS / sum.length());
  }

  private @Nullable PointSolution solve() {
    while (true) {
      PositionAdjustment fit = converge();
      if (fit.redundancy() < 1 || !Double.isFinite(fit.shift().length())) {
        return null;
      }
      int worst = worstRow(fit);
      if (!isOutlier(fit, rows[worst])) {
        return isConfirmed(fit) ? solution(fit) : null;
      }
      if (excluded.size() + 2 > ranges.size()) {
        return null; // With half of the satellites excluded, the rest may agree by chance.
      }
      excluded.add(ranges.remove(worst).satellite());
    }
  }

  /**
   * Iterates the fit. If a grossly wrong code makes it diverge, the fit at the start position is
   * returned, because that identifies the outlier best.
   */
  private PositionAdjustment converge() {
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      PositionAdjustment fit = adjust();
      if (fit.shift().length() < CONVERGED_METERS) {
        return fit;
      }
      Vector3 next = frame.origin().plus(fit.shift());
      if (!(Math.abs(next.length() - Geodetic.EQUATORIAL_RADIUS_METERS) < DIVERGED_METERS)) {
        break;
      }
      frame = new LocalFrame(next);
    }
    frame = start;
    return adjust();
  }

  private PositionAdjustment adjust() {
    rows = linearise();
    return new PositionAdjustment(rows, true);
  }

  private Row[] linearise() {
    Troposphere troposphere = new Troposphere(frame.geodetic());
    Ionosphere ionosphere = new Ionosphere(frame.geodetic(), time);
    Row[] equations = new Row[ranges.size()];
    for (int i = 0; i < equations.length; i++) {
      Pseudorange range = ranges.get(i);
      Vector3 offset = range.sentFrom().minus(frame.origin());
      double distance = offset.length();
      Vector3 direction = offset.times(1 / distance);
      double sinElevation = direction.dot(frame.up());
      double ionosphereMeters =
          range.ionosphereFactor() == 0
              ? 0
              : range.ionosphereFactor() * ionosphere.delayMeters(sinElevation);
      double modelMeters =
          distance
              + Orbits.rotationMeters(range.sentFrom(), frame.origin())
              + troposphere.delayMetersAtSine(sinElevation)
              + ionosphereMeters;
      double variance = variance(range, sinElevation, ionosphereMeters);
      equations[i] = new Row(range, direction, range.meters() - modelMeters, 1 / variance);
    }
    return equations;
  }

  /**
   * A code's variance: broadcast orbit and clock, uncorrected group delay, noise and multipath, and
   * half the modelled ionosphere.
   */
  private double variance(Pseudorange range, double sinElevation, double ionosphereMeters) {
    GnssSystem system = range.satellite().system();
    double orbitMeters = Orbits.isDithered(system, time) ? DITHER_METERS : orbitErrorMeters(system);
    double noiseMeters = 0.4 / Math.max(sinElevation, 0.03);
    return orbitMeters * orbitMeters
        + range.biasSigmaMeters() * range.biasSigmaMeters()
        + noiseMeters * noiseMeters
        + 0.25 * ionosphereMeters * ionosphereMeters;
  }

  private static double orbitErrorMeters(GnssSystem system) {
    return switch (system) {
      case GALILEO -> 0.6;
      case GPS -> 0.9;
      case BEIDOU, QZSS -> 1.5;
      case GLONASS -> 3;
      case NAVIC, SBAS -> 5;
    };
  }

  private int worstRow(PositionAdjustment fit) {
    int worst = 0;
    double largest = -1;
    for (int i = 0; i < rows.length; i++) {
      double square = fit.standardisedSquare(rows[i]);
      if (square > largest) {
        worst = i;
        largest = square;
      }
    }
    return worst;
  }

  /**
   * Tests a residual against the noise of the other satellites, so that a noisy receiver such as a
   * phone does not lose them all.
   */
  private boolean isOutlier(PositionAdjustment fit, Row row) {
    if (fit.redundancy() < 2) {
      return false; // All residuals are then alike.
    }
    double square = fit.standardisedSquare(row);
    double othersNoise =
        Math.sqrt(Math.max(0, sumOfSquares(fit) - square) / (fit.redundancy() - 1));
    return Math.sqrt(square)
        > OUTLIER_SIGMAS * Math.max(1, Math.min(othersNoise, MAX_NOISE_SCALE / 2));
  }

  /**
   * Whether the fit is trustworthy. Among many wrong codes a few agree by chance, so more
   * redundancy is required after exclusions.
   */
  private boolean isConfirmed(PositionAdjustment fit) {
    double maxScale = excluded.isEmpty() ? MAX_NOISE_SCALE : MAX_NOISE_SCALE / 2;
    return fit.shift().length() < CONVERGED_METERS
        && fit.redundancy() > Math.min(excluded.size(), 3)
        && sumOfSquares(fit) < fit.redundancy() * maxScale * maxScale;
  }

  private double sumOfSquares(PositionAdjustment fit) {
    double sum = 0;
    for (Row row : rows) {
      double residual = fit.residualMeters(row);
      sum += residual * residual * row.weight();
    }
    return sum;
  }

  private double zenithIonosphereMeters() {
    double weights = 0;
    double factors = 0;
    for (Row row : rows) {
      weights += row.weight();
      factors += row.weight() * row.range().ionosphereFactor();
    }
    return factors == 0
        ? 0
        : factors / weights * new Ionosphere(frame.geodetic(), time).delayMeters(1);
  }

  private @Nullable PointSolution solution(PositionAdjustment fit) {
    PositionAdjustment shape = new PositionAdjustment(rows, false);
    double position = shape.positionVariance();
    if (!(position > 0 && position < MAX_PDOP * MAX_PDOP) || !frame.geodetic().isTerrestrial()) {
      return null;
    }
    int group = rows[0].group();
    double vertical = shape.varianceAlong(frame.up());
    Dop dop =
        new Dop(
            Math.sqrt(position + shape.clockVariance(group)),
            Math.sqrt(position),
            Math.sqrt(position - vertical),
            Math.sqrt(vertical));
    double scale = Math.max(1, sumOfSquares(fit) / fit.redundancy());
    return new PointSolution(
        frame.origin().plus(fit.shift()),
        fit.clockMeters(group),
        dop,
        Math.sqrt(scale * fit.positionVariance()),
        zenithIonosphereMeters(),
        rows.length,
        List.copyOf(excluded));
  }
}
