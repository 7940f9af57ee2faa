package io.epochwatch.qc.measure.geometry;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Orbits;
import org.jspecify.annotations.Nullable;

/**
 * Approximates five minutes of a satellite's orbit by a straight line, which is accurate to 0.03°
 * as seen from the ground. {@link SatelliteGeometry} uses it for the directions of satellites that
 * are not observed. Segments lie on a fixed grid of GPS time, so results do not depend on earlier
 * calls.
 */
final class LinearOrbitSegment {
  private static final long SPAN_NANOS = 300 * GpsTime.NANOS_PER_SECOND;

  private final Ephemeris ephemeris;
  private final long startNanos;
  private final Point start;
  private final Point end;

  private record Point(float x, float y, float z) {
    static Point of(Ephemeris ephemeris, long nanos) {
      Vector3 position = Orbits.state(ephemeris, new GpsTime(nanos)).position();
      return new Point((float) position.x(), (float) position.y(), (float) position.z());
    }
  }

  private LinearOrbitSegment(Ephemeris ephemeris, long startNanos, Point start) {
    this.ephemeris = ephemeris;
    this.startNanos = startNanos;
    this.start = start;
    this.end = Point.of(ephemeris, startNanos + SPAN_NANOS);
  }

  /** Computes the segment that covers a time, starting at the end of the last one if it adjoins. */
  static LinearOrbitSegment of(
      Ephemeris ephemeris, GpsTime time, @Nullable LinearOrbitSegment last) {
    long startNanos = Math.floorDiv(time.nanos(), SPAN_NANOS) * SPAN_NANOS;
    if (last != null && last.ephemeris == ephemeris && last.startNanos + SPAN_NANOS == startNanos) {
      return new LinearOrbitSegment(ephemeris, startNanos, last.end);
    }
    return new LinearOrbitSegment(ephemeris, startNanos, Point.of(ephemeris, startNanos));
  }

  /** Whether this is the segment of that very ephemeris which covers the time. */
  boolean isOf(Ephemeris source, GpsTime time) {
    return ephemeris == source
        && time.nanos() >= startNanos
        && time.nanos() < startNanos + SPAN_NANOS;
  }

  boolean endedBefore(GpsTime time) {
    return startNanos + 2 * SPAN_NANOS <= time.nanos();
  }

  Vector3 position(GpsTime time) {
    double part = (time.nanos() - startNanos) * (1.0 / SPAN_NANOS);
    return new Vector3(
        start.x() + part * (end.x() - start.x()),
        start.y() + part * (end.y() - start.y()),
        start.z() + part * (end.z() - start.z()));
  }
}
