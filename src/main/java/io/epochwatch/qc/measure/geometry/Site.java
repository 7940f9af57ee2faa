package io.epochwatch.qc.measure.geometry;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.Troposphere;

/**
 * A receiver's position with the local frame and troposphere model that belong to it. They are
 * costly to set up, so {@link SatelliteGeometry} keeps them until the position changes.
 */
record Site(LocalFrame horizon, Troposphere troposphere) {
  static Site at(Vector3 position) {
    LocalFrame horizon = new LocalFrame(position);
    return new Site(horizon, new Troposphere(horizon.geodetic()));
  }

  Vector3 position() {
    return horizon.origin();
  }

  Vector3 lineOfSight(Vector3 satellite) {
    Vector3 offset = satellite.minus(position());
    return offset.times(1 / offset.length());
  }

  double elevationDegrees(Vector3 satellite) {
    return Math.toDegrees(horizon.elevationRadians(satellite.minus(position())));
  }

  /** Range, with the Earth's rotation, plus troposphere. */
  double pathMeters(Vector3 satellite) {
    Vector3 offset = satellite.minus(position());
    double distance = offset.length();
    return distance
        + Orbits.rotationMeters(satellite, position())
        + troposphere.delayMetersAtSine(offset.dot(horizon.up()) / distance);
  }
}
