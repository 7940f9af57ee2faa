package io.epochwatch.rtcm.frame;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import java.time.Instant;

/**
 * Time constants and conversions in milliseconds, the unit of RTCM's time tags. Throughout the RTCM
 * packages, an instant held in a {@code long} is GPS time in milliseconds unless its name or
 * comment says otherwise. Arrival times are Unix milliseconds.
 */
public final class Millis {
  public static final long SECOND = 1000;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;
  public static final long WEEK = 7 * DAY;

  /** GPS time minus BeiDou time. */
  public static final long BEIDOU_LAG = GpsTime.BEIDOU_OFFSET_SECONDS * SECOND;

  /** GLONASS time minus UTC. */
  public static final long MOSCOW_LEAD = 3 * HOUR;

  /** The modified Julian date of the Unix epoch. */
  public static final int UNIX_EPOCH_MJD = 40_587;

  private Millis() {}

  public static long of(GpsTime time) {
    return Math.floorDiv(
        time.nanos() + GpsTime.NANOS_PER_MILLISECOND / 2, GpsTime.NANOS_PER_MILLISECOND);
  }

  public static GpsTime toTime(long gpsMillis) {
    return new GpsTime(gpsMillis * GpsTime.NANOS_PER_MILLISECOND);
  }

  public static long ofUnix(long unixMillis, LeapSeconds leap) {
    return of(leap.toGps(Instant.ofEpochMilli(unixMillis)));
  }

  /** Converts GPS time to GLONASS (Moscow) time, in milliseconds since its 1970-01-01 00:00. */
  public static long toMoscow(long gpsMillis, LeapSeconds leap) {
    return leap.toUtc(toTime(gpsMillis)).toEpochMilli() + MOSCOW_LEAD;
  }

  public static long ofMoscow(long moscowMillis, LeapSeconds leap) {
    return ofUnix(moscowMillis - MOSCOW_LEAD, leap);
  }

  /**
   * Returns {@code value + k × period} for the integer k that brings it nearest to the reference.
   */
  public static long nearest(long value, long period, long reference) {
    return reference + Math.floorMod(value - reference + period / 2, period) - period / 2;
  }
}
