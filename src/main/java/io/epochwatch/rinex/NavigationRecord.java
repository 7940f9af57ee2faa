package io.epochwatch.rinex;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.KeplerEphemeris.Message;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.rinex.header.ObservationHeader;
import org.jspecify.annotations.Nullable;

/**
 * Converts the numbers of a RINEX navigation record into an {@link Ephemeris}, by RINEX 3.05,
 * tables A6 to A18. The numbers come as an array in file order, four to a line. Index 0 is the
 * place of the first line's date, so the clock bias has index 1.
 */
public final class NavigationRecord {
  public static final int FIELDS_PER_LINE = 4;
  public static final int FIELD_WIDTH = 19;
  static final int KEPLER_LINES = 8;
  static final int STATE_VECTOR_LINES = 4;

  /** The bit of Galileo's data sources that stands for F/NAV. */
  public static final int FNAV_SOURCE = 2;

  private static final int MOSCOW_OFFSET_SECONDS = 3 * 3600;
  private static final int GLONASS_INTERVAL_SECONDS = 900;

  private NavigationRecord() {}

  static boolean isStateVector(GnssSystem system) {
    return system == GnssSystem.GLONASS || system == GnssSystem.SBAS;
  }

  /**
   * Builds a Keplerian ephemeris. For Galileo, {@code given} is the message type that RINEX 4
   * names. If it is null, the type is taken from the field "data sources".
   */
  static Ephemeris kepler(Satellite satellite, GpsTime toc, double[] f, @Nullable Message given) {
    GnssSystem system = satellite.system();
    boolean galileo = system == GnssSystem.GALILEO;
    boolean beidou = system == GnssSystem.BEIDOU;
    Message message =
        !galileo ? Message.LEGACY : ((int) f[21] & FNAV_SOURCE) != 0 ? Message.FNAV : Message.INAV;
    double clockIssue = beidou ? f[29] : galileo || system == GnssSystem.NAVIC ? f[4] : f[27];
    return new KeplerEphemeris(
        satellite,
        galileo && given != null ? given : message,
        nearest(toc, f[12] + (beidou ? GpsTime.BEIDOU_OFFSET_SECONDS : 0)),
        (int) f[4],
        (int) f[25],
        f[24],
        new KeplerEphemeris.Clock(
            toc, (int) clockIssue, f[1], f[2], f[3], f[26], galileo || beidou ? f[27] : 0),
        new KeplerEphemeris.Elements(f[11], f[9], f[16], f[20], f[14], f[19], f[18], f[7], f[6]),
        new KeplerEphemeris.Harmonics(f[8], f[10], f[17], f[5], f[13], f[15]));
  }

  /**
   * The instant with this second of week that is nearest to the clock's reference time. The
   * record's week number is ignored, because some programs write it modulo 1024.
   */
  private static GpsTime nearest(GpsTime toc, double secondOfWeek) {
    return toc.plusSeconds(Math.IEEEremainder(secondOfWeek - toc.secondOfWeek(), 604_800));
  }

  static Ephemeris stateVector(Satellite satellite, GpsTime time, double[] f, LeapSeconds leap) {
    boolean glonass = satellite.system() == GnssSystem.GLONASS;
    // Some writers give a negative channel as an unsigned byte.
    double channel = f[11] > 128 ? f[11] - 256 : f[11];
    long moscowSeconds = leap.toUtc(time).getEpochSecond() + MOSCOW_OFFSET_SECONDS;
    return new StateVectorEphemeris(
        satellite,
        time,
        glonass ? (int) (moscowSeconds % 86_400) / GLONASS_INTERVAL_SECONDS : (int) f[15],
        (int) f[7],
        glonass && ObservationHeader.isChannel(channel) ? (int) channel : Signal.NO_CHANNEL,
        new Vector3(f[4] * 1e3, f[8] * 1e3, f[12] * 1e3),
        new Vector3(f[5] * 1e3, f[9] * 1e3, f[13] * 1e3),
        new Vector3(f[6] * 1e3, f[10] * 1e3, f[14] * 1e3),
        f[1],
        f[2]);
  }
}
