package io.epochwatch.config;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.ntrip.Gga;
import io.epochwatch.orbit.Geodetic;

/**
 * Reads a position from the configuration file, given as ECEF {@code {x, y, z}} or as {@code
 * {latitude, longitude, height}}, and checks that it lies on the Earth's surface.
 */
final class PositionValue {
  private static final double MAX_COORDINATE_METERS = 7e6;

  private PositionValue() {}

  static Vector3 read(YamlValue value) {
    YamlMapping given = value.mapping();
    if (!given.has("x") && !given.has("y") && !given.has("z")) {
      given.allow("latitude", "longitude", "height", "x", "y", "z");
      // The height is optional under gga. It is required under position, which observations are
      // checked against.
      double height =
          given.has("height") || value.key().equals("position")
              ? given
                  .require("height")
                  .number(Geodetic.LOWEST_GROUND_METERS, Geodetic.HIGHEST_GROUND_METERS)
              : 0;
      return new Geodetic(
              Math.toRadians(given.require("latitude").number(-90, 90)),
              Math.toRadians(given.require("longitude").number(-180, 360)),
              height)
          .toEcef();
    }
    given.allow("x", "y", "z");
    Vector3 position = new Vector3(meters(given, "x"), meters(given, "y"), meters(given, "z"));
    if (!Geodetic.of(position).isOnTheGround()) {
      throw value.expected("on the Earth's surface, with x, y and z in metres");
    }
    return position;
  }

  static Gga toGga(Vector3 position) {
    Geodetic place = Geodetic.of(position);
    return new Gga(
        Math.toDegrees(place.latitudeRadians()),
        Math.toDegrees(place.longitudeRadians()),
        place.heightMeters());
  }

  private static double meters(YamlMapping given, String axis) {
    return given.require(axis).number(-MAX_COORDINATE_METERS, MAX_COORDINATE_METERS);
  }
}
