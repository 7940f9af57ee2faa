package io.epochwatch.orbit;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.KeplerEphemeris.Clock;
import io.epochwatch.gnss.KeplerEphemeris.Elements;
import io.epochwatch.gnss.KeplerEphemeris.Harmonics;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Vector3;

/**
 * Computes a satellite's position, velocity and clock from a broadcast Keplerian ephemeris, for
 * GPS, Galileo, BeiDou, QZSS and NavIC. It follows the user algorithm of IS-GPS-200, table 20-IV,
 * with each system's own constants, and with BeiDou's extra rotation for geostationary satellites.
 */
final class KeplerOrbit {
  private static final double BEIDOU_EARTH_ROTATION = 7.292115e-5;

  /** BeiDou gives geostationary orbits in a frame that is tilted by this angle. */
  private static final double GEO_TILT_RADIANS = Math.toRadians(-5);

  private static final double SIN_TILT = Math.sin(GEO_TILT_RADIANS);
  private static final double COS_TILT = Math.cos(GEO_TILT_RADIANS);

  /** The satellite in its orbital plane, x towards the ascending node, with rates per second. */
  private record InPlane(
      double x, double y, double xRate, double yRate, double inclination, double inclinationRate) {}

  private KeplerOrbit() {}

  static SatelliteState state(KeplerEphemeris ephemeris, double seconds) {
    Elements elements = ephemeris.elements();
    GnssSystem system = ephemeris.satellite().system();
    double rootGm = Math.sqrt(gravitationalConstant(system));
    double rootA = elements.sqrtSemiMajorAxis();
    double meanMotion = rootGm / (rootA * rootA * rootA) + elements.meanMotionCorrection();
    double anomaly =
        eccentricAnomaly(elements.meanAnomaly() + meanMotion * seconds, elements.eccentricity());
    double sinAnomaly = Math.sin(anomaly);
    InPlane plane = inPlane(ephemeris, seconds, meanMotion, sinAnomaly, Math.cos(anomaly));
    double relativitySeconds =
        -2
            * rootGm
            * rootA
            * elements.eccentricity()
            * sinAnomaly
            / (Physics.SPEED_OF_LIGHT * Physics.SPEED_OF_LIGHT);
    double clockSeconds = clockPolynomial(ephemeris, seconds) + relativitySeconds;

    boolean beidou = system == GnssSystem.BEIDOU;
    double rotation = beidou ? BEIDOU_EARTH_ROTATION : Orbits.EARTH_ROTATION;
    GpsTime toe =
        ephemeris.referenceTime().plusSeconds(beidou ? -GpsTime.BEIDOU_OFFSET_SECONDS : 0);
    double nodeAtToe = elements.ascendingNode() - rotation * toe.secondOfWeek();
    // Geostationary satellites are recognised by inclination, since BeiDou reassigns its PRNs.
    boolean tilted = beidou && Math.abs(elements.inclination()) < 0.5;
    double nodeRate = elements.ascendingNodeRate() - (tilted ? 0 : rotation);
    SatelliteState state = inSpace(plane, nodeAtToe + nodeRate * seconds, nodeRate, clockSeconds);
    return tilted ? fromTiltedFrame(state, rotation * seconds) : state;
  }

  private static double gravitationalConstant(GnssSystem system) {
    boolean ownValue = system == GnssSystem.GALILEO || system == GnssSystem.BEIDOU;
    return ownValue ? 3.986004418e14 : 3.986005e14;
  }

  /**
   * Solves Kepler's equation by Newton's method. It converges quadratically, so a step under 1e-7
   * leaves an error under 1e-14.
   */
  private static double eccentricAnomaly(double meanAnomaly, double eccentricity) {
    double anomaly = meanAnomaly;
    double step = 1;
    for (int pass = 0; pass < 12 && Math.abs(step) > 1e-7; pass++) {
      step =
          (meanAnomaly - anomaly + eccentricity * Math.sin(anomaly))
              / (1 - eccentricity * Math.cos(anomaly));
      anomaly += step;
    }
    return anomaly;
  }

  private static double clockPolynomial(KeplerEphemeris ephemeris, double secondsSinceToe) {
    Clock clock = ephemeris.clock();
    double seconds =
        secondsSinceToe + ephemeris.referenceTime().secondsSince(clock.referenceTime());
    return clock.bias() + seconds * (clock.drift() + seconds * clock.driftRate());
  }

  private static InPlane inPlane(
      KeplerEphemeris ephemeris, double seconds, double meanMotion, double sinE, double cosE) {
    Elements elements = ephemeris.elements();
    Harmonics h = ephemeris.harmonics();
    double e = elements.eccentricity();
    double a = elements.sqrtSemiMajorAxis() * elements.sqrtSemiMajorAxis();
    double relativeRadius = 1 - e * cosE;
    double axisRatio = Math.sqrt(1 - e * e);
    double sinTrue = axisRatio * sinE / relativeRadius;
    double cosTrue = (cosE - e) / relativeRadius;
    double sinPerigee = Math.sin(elements.argumentOfPerigee());
    double cosPerigee = Math.cos(elements.argumentOfPerigee());
    double sinPhi = sinTrue * cosPerigee + cosTrue * sinPerigee;
    double cosPhi = cosTrue * cosPerigee - sinTrue * sinPerigee;
    double sin2 = 2 * sinPhi * cosPhi;
    double cos2 = cosPhi * cosPhi - sinPhi * sinPhi;
    double anomalyRate = meanMotion / relativeRadius;
    double phiRate = axisRatio * anomalyRate / relativeRadius;

    double du = h.cus() * sin2 + h.cuc() * cos2;
    double sinDu = du - du * du * du / 6;
    double cosDu = 1 - du * du / 2;
    double sinU = sinPhi * cosDu + cosPhi * sinDu;
    double cosU = cosPhi * cosDu - sinPhi * sinDu;
    double uRate = phiRate * (1 + 2 * (h.cus() * cos2 - h.cuc() * sin2));
    double r = a * relativeRadius + h.crs() * sin2 + h.crc() * cos2;
    double rRate = a * e * sinE * anomalyRate + 2 * phiRate * (h.crs() * cos2 - h.crc() * sin2);
    double di = elements.inclinationRate() * seconds + h.cis() * sin2 + h.cic() * cos2;
    return new InPlane(
        r * cosU,
        r * sinU,
        rRate * cosU - r * uRate * sinU,
        rRate * sinU + r * uRate * cosU,
        elements.inclination() + di,
        elements.inclinationRate() + 2 * phiRate * (h.cis() * cos2 - h.cic() * sin2));
  }

  private static SatelliteState inSpace(InPlane p, double node, double nodeRate, double clock) {
    double sinNode = Math.sin(node);
    double cosNode = Math.cos(node);
    double sinI = Math.sin(p.inclination());
    double cosI = Math.cos(p.inclination());
    double across = p.y() * cosI;
    double acrossRate = p.yRate() * cosI - p.y() * sinI * p.inclinationRate();
    double x = p.x() * cosNode - across * sinNode;
    double y = p.x() * sinNode + across * cosNode;
    Vector3 velocity =
        new Vector3(
            p.xRate() * cosNode - acrossRate * sinNode - nodeRate * y,
            p.xRate() * sinNode + acrossRate * cosNode + nodeRate * x,
            p.yRate() * sinI + across * p.inclinationRate());
    return new SatelliteState(new Vector3(x, y, p.y() * sinI), velocity, clock);
  }

  /**
   * Rotates a BeiDou geostationary state to the Earth-fixed frame (BDS-SIS-ICD-B1I 3.0, table
   * 5-11).
   */
  private static SatelliteState fromTiltedFrame(SatelliteState state, double turnedRadians) {
    double sin = Math.sin(turnedRadians);
    double cos = Math.cos(turnedRadians);
    Vector3 position = untilt(state.position(), sin, cos);
    Vector3 spin = new Vector3(position.y(), -position.x(), 0).times(BEIDOU_EARTH_ROTATION);
    return new SatelliteState(
        position, untilt(state.velocity(), sin, cos).plus(spin), state.clockSeconds());
  }

  private static Vector3 untilt(Vector3 v, double sinTurn, double cosTurn) {
    double y = v.y() * COS_TILT + v.z() * SIN_TILT;
    double z = v.z() * COS_TILT - v.y() * SIN_TILT;
    return new Vector3(v.x() * cosTurn + y * sinTurn, y * cosTurn - v.x() * sinTurn, z);
  }
}
