package io.epochwatch.orbit;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;
import java.time.LocalDateTime;

/**
 * The entry point for evaluating any kind of ephemeris: Keplerian, state vector or precise. It
 * gives a satellite's position and clock, the period for which an ephemeris is valid, and whether
 * the satellite is healthy.
 */
public final class Orbits {
  /** Radians per second (WGS 84). */
  public static final double EARTH_ROTATION = 7.2921151467e-5;

  /**
   * The health bits of L1C/A and L1C/B, of which one is always off (IS-QZSS-PNT). The low bit used
   * to stand for L6.
   */
  private static final int QZSS_ALTERNATIVES = 0b010001;

  // SBAS health (RINEX 3.05, table A16): bits 0 to 3 come from message type 17, bit 4 says that
  // this
  // message was not received, and bit 5 that the URA index is 15.
  private static final int SBAS_RANGING_OFF = 1;
  private static final int SBAS_HEALTH_UNKNOWN = 1 << 4;
  private static final int SBAS_DO_NOT_USE = 1 << 5;

  /** Selective Availability was switched off a few minutes after 04:00 on 2 May 2000. */
  private static final GpsTime DITHER_END = GpsTime.of(LocalDateTime.of(2000, 5, 2, 4, 10));

  private Orbits() {}

  /**
   * Whether Selective Availability was dithering the system's clocks, by tens of metres, at that
   * time.
   */
  public static boolean isDithered(GnssSystem system, GpsTime time) {
    return system == GnssSystem.GPS && time.isBefore(DITHER_END);
  }

  /** Position, velocity and clock at a GPS time. Neither age nor health is looked at. */
  public static SatelliteState state(Ephemeris ephemeris, GpsTime time) {
    double seconds = time.secondsSince(ephemeris.referenceTime());
    if (ephemeris instanceof KeplerEphemeris kepler) {
      return KeplerOrbit.state(kepler, seconds);
    }
    if (ephemeris instanceof PreciseEphemeris precise) {
      return PreciseOrbit.state(precise, seconds);
    }
    return StateVectorOrbit.state((StateVectorEphemeris) ephemeris, seconds);
  }

  /** The path of a signal from where it was sent, with the Earth's rotation during its flight. */
  public static double rangeMeters(Vector3 satellite, Vector3 receiver) {
    return satellite.minus(receiver).length() + rotationMeters(satellite, receiver);
  }

  /** What the Earth's rotation adds to the straight distance (the Sagnac effect). */
  public static double rotationMeters(Vector3 satellite, Vector3 receiver) {
    return (satellite.x() * receiver.y() - satellite.y() * receiver.x())
        * (EARTH_ROTATION / Physics.SPEED_OF_LIGHT);
  }

  /** How long after its reference time an ephemeris may be used. */
  public static double maxAgeSeconds(Ephemeris ephemeris) {
    return ephemeris instanceof PreciseEphemeris precise
        ? precise.reachSeconds() + GpsTime.TAG_TOLERANCE_SECONDS
        : maxAgeSeconds(ephemeris.satellite().system());
  }

  /** How long before its reference time an ephemeris may be used. */
  public static double maxLeadSeconds(Ephemeris ephemeris) {
    return ephemeris instanceof PreciseEphemeris
        ? maxAgeSeconds(ephemeris)
        : maxLeadSeconds(ephemeris.satellite().system());
  }

  /** How long after its reference time a system's broadcast ephemeris may be used. */
  public static double maxAgeSeconds(GnssSystem system) {
    return switch (system) {
      case GPS, BEIDOU, QZSS, NAVIC -> 7_260;
      case GALILEO -> 14_400;
      case GLONASS -> 1_860;
      case SBAS -> 600;
    };
  }

  /** How long before its reference time. Galileo's orbits are fitted from that time onwards. */
  public static double maxLeadSeconds(GnssSystem system) {
    return system == GnssSystem.GALILEO ? 3_660 : maxAgeSeconds(system);
  }

  /** Whether the time lies in the span for which the ephemeris may be used. */
  public static boolean covers(Ephemeris ephemeris, GpsTime time) {
    double ageSeconds = (time.nanos() - ephemeris.referenceTime().nanos()) * 1e-9;
    return ageSeconds <= maxAgeSeconds(ephemeris) && -ageSeconds <= maxLeadSeconds(ephemeris);
  }

  /** Whether ranges can be modelled: the satellite is healthy, and its clock is known. */
  public static boolean canRange(Ephemeris ephemeris) {
    return ephemeris instanceof PreciseEphemeris precise
        ? precise.hasClock()
        : isHealthy(ephemeris);
  }

  /** Whether the satellite declares itself fit for ranging. */
  public static boolean isHealthy(Ephemeris ephemeris) {
    if (ephemeris instanceof KeplerEphemeris kepler && kepler.accuracyMeters() < 0) {
      return false;
    }
    int bits = ephemeris.health();
    return switch (ephemeris.satellite().system()) {
      case QZSS -> (bits & ~QZSS_ALTERNATIVES) == 0 && bits != QZSS_ALTERNATIVES;
      case SBAS ->
          (bits & SBAS_DO_NOT_USE) == 0
              && (bits & (SBAS_HEALTH_UNKNOWN | SBAS_RANGING_OFF)) != SBAS_RANGING_OFF;
      case GPS, GALILEO, GLONASS, BEIDOU, NAVIC -> bits == 0;
    };
  }
}
