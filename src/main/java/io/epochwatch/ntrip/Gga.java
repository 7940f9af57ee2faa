package io.epochwatch.ntrip;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Locale;

/**
 * The position that an NTRIP client sends to a caster as an NMEA GGA sentence. Some mountpoints
 * send no data without it, such as a virtual reference station (VRS), which is computed for that
 * position.
 */
public record Gga(double latitudeDegrees, double longitudeDegrees, double heightMeters) {
  private static final long STEPS_PER_MINUTE = 100_000;

  /** The NMEA 0183 sentence. The geoid separation is zero, so the height is the ellipsoidal one. */
  String sentence(Instant now) {
    LocalTime time = LocalTime.ofInstant(now, ZoneOffset.UTC);
    String body =
        String.format(
            Locale.ROOT,
            "GPGGA,%tH%<tM%<tS.00,%s,%s,%s,%s,1,12,1.0,%.3f,M,0.000,M,,",
            time,
            angle(latitudeDegrees, "%02d"),
            latitudeDegrees < 0 ? "S" : "N",
            angle(longitudeDegrees, "%03d"),
            longitudeDegrees < 0 ? "W" : "E",
            heightMeters);
    int checksum = body.chars().reduce(0, (a, b) -> a ^ b);
    return String.format(Locale.ROOT, "$%s*%02X\r\n", body, checksum);
  }

  /** Rounds before it splits, so the minutes never read 60. */
  private static String angle(double degrees, String degreesFormat) {
    long steps = Math.round(Math.abs(degrees) * 60 * STEPS_PER_MINUTE);
    long minutes = steps / STEPS_PER_MINUTE;
    return String.format(
        Locale.ROOT,
        degreesFormat + "%02d.%05d",
        minutes / 60,
        minutes % 60,
        steps % STEPS_PER_MINUTE);
  }
}
