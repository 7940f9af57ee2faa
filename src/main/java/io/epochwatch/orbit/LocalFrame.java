package io.epochwatch.orbit;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;

/**
 * The local east-north-up (ENU) frame at a position, with up along the normal of the WGS 84
 * ellipsoid. It converts vectors between ECEF and ENU, and gives their azimuth and elevation.
 * Immutable.
 */
public final class LocalFrame {
  private final Vector3 origin;
  private final Geodetic geodetic;
  private final Vector3 east;
  private final Vector3 north;
  private final Vector3 up;

  public LocalFrame(Vector3 origin) {
    this.origin = origin;
    this.geodetic = Geodetic.of(origin);
    double sinLatitude = Math.sin(geodetic.latitudeRadians());
    double cosLatitude = Math.cos(geodetic.latitudeRadians());
    double sinLongitude = Math.sin(geodetic.longitudeRadians());
    double cosLongitude = Math.cos(geodetic.longitudeRadians());
    east = new Vector3(-sinLongitude, cosLongitude, 0);
    north = new Vector3(-sinLatitude * cosLongitude, -sinLatitude * sinLongitude, cosLatitude);
    up = new Vector3(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
  }

  public Vector3 origin() {
    return origin;
  }

  public Geodetic geodetic() {
    return geodetic;
  }

  /** The unit vector to the zenith. */
  public Vector3 up() {
    return up;
  }

  public Enu toEnu(Vector3 offset) {
    return new Enu(east.dot(offset), north.dot(offset), up.dot(offset));
  }

  /** The same offset along the Earth-fixed axes; the origin is not added. */
  public Vector3 toEcef(Enu offset) {
    return east.times(offset.east()).plus(north.times(offset.north())).plus(up.times(offset.up()));
  }

  /** The elevation of an ECEF vector, which need not have unit length. */
  public double elevationRadians(Vector3 direction) {
    double eastward = east.dot(direction);
    double northward = north.dot(direction);
    return FastArcTangent.atan2(
        up.dot(direction), Math.sqrt(eastward * eastward + northward * northward));
  }

  /** From north through east, at least 0 and under 2π. */
  public double azimuthRadians(Vector3 direction) {
    double azimuth = FastArcTangent.atan2(east.dot(direction), north.dot(direction));
    return azimuth < -1e-12 ? azimuth + 2 * Math.PI : Math.abs(azimuth);
  }
}
