package io.epochwatch.qc.measure.geometry;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Median;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.CodeChoice;
import io.epochwatch.orbit.LocalFrame;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The directions and modelled ranges of one epoch's satellites as seen from the receiver, indexed
 * by each satellite's slot in the {@link Epoch}. Values are NaN without an orbit or a receiver
 * position. A satellite that is unhealthy or has no clock has a direction but no modelled range.
 * Immutable.
 */
public final class Sky {
  private static final int X = 0;
  private static final int Y = 1;
  private static final int Z = 2;
  private static final int ELEVATION = 3;
  private static final int MODEL = 4;
  private static final int CODE = 5;
  private static final int VALUES_PER_SLOT = 6;

  private static final double TYPICAL_CODE_METERS = 24_000e3;

  private final @Nullable PolynomialOrbitSegment[] segments;
  private final @Nullable Site site;
  private final double[] values;

  Sky(Epoch epoch, @Nullable PolynomialOrbitSegment[] segments, @Nullable Site site) {
    this.segments = segments;
    this.site = site;
    this.values = new double[segments.length * VALUES_PER_SLOT];
    Arrays.fill(values, Double.NaN);
    if (site == null) {
      return;
    }
    // Short loops let the processor overlap the divisions and roots of several satellites.
    boolean codeless = false;
    for (int slot = 0; slot < segments.length; slot++) {
      PolynomialOrbitSegment segment = segments[slot];
      if (segment != null) {
        double code = firstCodeMeters(epoch, slot);
        codeless |= Double.isNaN(code);
        if (!Double.isNaN(code)) {
          place(slot, segment, epoch.time(), code);
        }
      }
    }
    for (int slot = 0; slot < segments.length; slot++) {
      if (segments[slot] != null) {
        values[slot * VALUES_PER_SLOT + MODEL] += site.pathMeters(position(slot));
      }
    }
    if (codeless) {
      placeCodeless(site, epoch.time());
    }
    for (int slot = 0; slot < segments.length; slot++) {
      if (segments[slot] != null) {
        values[slot * VALUES_PER_SLOT + ELEVATION] = site.elevationDegrees(position(slot));
      }
    }
  }

  /** Whether the satellite has a direction: an orbit, healthy or not, and a receiver position. */
  public boolean hasOrbit(int slot) {
    return site != null && segments[slot] != null;
  }

  /** Whether {@link #modelMeters(int)} is a number. */
  public boolean hasModel(int slot) {
    return !Double.isNaN(modelMeters(slot));
  }

  public boolean isUnhealthy(int slot) {
    PolynomialOrbitSegment segment = segments[slot];
    return segment != null && !segment.isHealthy();
  }

  public double elevationDegrees(int slot) {
    return values[slot * VALUES_PER_SLOT + ELEVATION];
  }

  /** The elevation to compare with a mask; NaN if the satellite has no orbit or is unhealthy. */
  public double judgedElevationDegrees(int slot) {
    return isUnhealthy(slot) ? Double.NaN : elevationDegrees(slot);
  }

  /** From north through east, at least 0 and under 360. */
  public double azimuthDegrees(int slot) {
    return site == null
        ? Double.NaN
        : Math.toDegrees(site.horizon().azimuthRadians(position(slot).minus(site.position())));
  }

  /** The Earth-fixed unit vector from the receiver to the satellite. */
  public Vector3 lineOfSight(int slot) {
    return site == null ? position(slot) : site.lineOfSight(position(slot));
  }

  /** The east-north-up frame at the receiver; null if its position is unknown. */
  public @Nullable LocalFrame horizon() {
    return site == null ? null : site.horizon();
  }

  /** The modelled range: geometric range − satellite clock + troposphere. */
  public double modelMeters(int slot) {
    return values[slot * VALUES_PER_SLOT + MODEL];
  }

  /** The model at another epoch, with this epoch's ephemeris and receiver position. */
  public double modelMeters(int slot, GpsTime earlierTag, double earlierCodeMeters) {
    PolynomialOrbitSegment segment = segments[slot];
    if (site == null
        || segment == null
        || !segment.canRange()
        || !CodeChoice.isRange(earlierCodeMeters)) {
      return Double.NaN;
    }
    double sentSeconds = segment.sentSeconds(earlierTag, earlierCodeMeters);
    double clockMeters = segment.clockMeters(sentSeconds);
    return site.pathMeters(segment.position(sentSeconds, clockMeters)) - clockMeters;
  }

  /**
   * The code from which the transmission time was computed: the satellite's first, or an estimate
   * if it has none. Keep it to pass to {@link #modelMeters(int, GpsTime, double)} at the next
   * epoch.
   */
  public double codeMeters(int slot) {
    return values[slot * VALUES_PER_SLOT + CODE];
  }

  /**
   * Identifies the ephemeris and receiver position behind the modelled range; zero without a model.
   * Two ranges with the same id may be differenced, also across a restart.
   */
  public long modelId(int slot) {
    PolynomialOrbitSegment segment = segments[slot];
    if (site == null || segment == null || !segment.canRange()) {
      return 0;
    }
    return segment.fingerprintFrom(site.position()) | 1;
  }

  private Vector3 position(int slot) {
    int at = slot * VALUES_PER_SLOT;
    return new Vector3(values[at + X], values[at + Y], values[at + Z]);
  }

  /** Sets the position, and starts the model with the satellite's clock. Returns that clock. */
  private double place(int slot, PolynomialOrbitSegment segment, GpsTime tag, double codeMeters) {
    double sentSeconds = segment.sentSeconds(tag, codeMeters);
    double clockMeters = segment.clockMeters(sentSeconds);
    Vector3 satellite = segment.position(sentSeconds, clockMeters);
    int at = slot * VALUES_PER_SLOT;
    values[at + X] = satellite.x();
    values[at + Y] = satellite.y();
    values[at + Z] = satellite.z();
    values[at + MODEL] = segment.canRange() ? -clockMeters : Double.NaN;
    values[at + CODE] = codeMeters;
    return clockMeters;
  }

  /**
   * Positions the satellites that have no code. Their transmission time is iterated from the
   * modelled range and the receiver clock that the other satellites' codes give.
   */
  private void placeCodeless(Site from, GpsTime tag) {
    double receiverClockMeters = receiverClockMeters();
    for (int slot = 0; slot < segments.length; slot++) {
      PolynomialOrbitSegment segment = segments[slot];
      if (segment != null && Double.isNaN(codeMeters(slot))) {
        double code = TYPICAL_CODE_METERS;
        for (int pass = 0; pass < 3; pass++) {
          double clockMeters = place(slot, segment, tag, code);
          double pathMeters = from.pathMeters(position(slot));
          values[slot * VALUES_PER_SLOT + MODEL] += pathMeters;
          code = pathMeters - clockMeters + receiverClockMeters;
        }
      }
    }
  }

  private double receiverClockMeters() {
    double[] clocks = new double[segments.length];
    int count = 0;
    for (int slot = 0; slot < segments.length; slot++) {
      if (hasModel(slot)) {
        clocks[count++] = codeMeters(slot) - modelMeters(slot);
      }
    }
    return Median.upper(clocks, count);
  }

  private static double firstCodeMeters(Epoch epoch, int slot) {
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (CodeChoice.isRange(epoch.codeMeters(row))) {
        return epoch.codeMeters(row);
      }
    }
    return Double.NaN;
  }
}
