package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.station.Expectation;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a station's marker, whose position is surveyed, and its antenna reference point,
 * whose position is broadcast and measured.
 */
public final class ExpectedPosition {
  private ExpectedPosition() {}

  /** Where the antenna reference point should be; null if no position is expected. */
  public static @Nullable Vector3 referencePoint(Expectation expected, StationMetadata declared) {
    Vector3 marker = expected.marker();
    return marker == null
        ? null
        : marker.plus(new LocalFrame(marker).toEcef(expected.eccentricityOr(declared)));
  }
}
