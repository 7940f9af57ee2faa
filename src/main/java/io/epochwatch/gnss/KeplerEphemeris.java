package io.epochwatch.gnss;

/**
 * The broadcast model of GPS, Galileo, BeiDou, QZSS and NavIC (IS-GPS-200, table 20-III). Angles
 * are in radians, lengths in metres and times in seconds.
 *
 * @param referenceTime toe in GPS time, so BeiDou's is 14 s more than it broadcasts
 * @param accuracyMeters URA or SISA; negative where the satellite gives no prediction
 */
public record KeplerEphemeris(
    Satellite satellite,
    Message message,
    GpsTime referenceTime,
    int issue,
    int health,
    double accuracyMeters,
    Clock clock,
    Elements elements,
    Harmonics harmonics)
    implements Ephemeris {

  /** The navigation message. Galileo's two differ in clock and health bits. */
  public enum Message {
    /** LNAV of GPS, QZSS and NavIC; D1 and D2 of BeiDou. */
    LEGACY,
    INAV,
    FNAV
  }

  /**
   * The clock polynomial af0, af1, af2 about toc.
   *
   * @param issue IODC or AODC
   * @param groupDelay TGD; Galileo's BGD E5a/E1; BeiDou's TGD1
   * @param secondGroupDelay Galileo's BGD E5b/E1; BeiDou's TGD2; otherwise zero
   */
  public record Clock(
      GpsTime referenceTime,
      int issue,
      double bias,
      double drift,
      double driftRate,
      double groupDelay,
      double secondGroupDelay) {}

  /** √A, e, i0, IDOT, Ω0, OMEGA DOT, ω, M0 and Δn. */
  public record Elements(
      double sqrtSemiMajorAxis,
      double eccentricity,
      double inclination,
      double inclinationRate,
      double ascendingNode,
      double ascendingNodeRate,
      double argumentOfPerigee,
      double meanAnomaly,
      double meanMotionCorrection) {}

  /** Cosine and sine corrections to the argument of latitude, the radius and the inclination. */
  public record Harmonics(double cuc, double cus, double crc, double crs, double cic, double cis) {}
}
