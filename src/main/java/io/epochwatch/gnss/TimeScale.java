package io.epochwatch.gnss;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * The time system in which a RINEX or SP3 file writes its dates, with the conversion to GPS time.
 */
public enum TimeScale {
  /**
   * GPS time. It also stands for Galileo, QZSS and NavIC time, which differ from it by nanoseconds.
   */
  GPS,
  BEIDOU,
  /** What RINEX calls GLO. */
  UTC,
  /** International Atomic Time, which only SP3 files use. */
  TAI;

  private static final int TAI_AHEAD_SECONDS = 19;

  /** Two-digit years from 80 on mean 19xx, since GPS time began in 1980. */
  private static final int CENTURY_TURN = 80;

  /** The days from 1970-01-01 to the start of GPS time, 1980-01-06. */
  private static final long ORIGIN_EPOCH_DAY = 3657;

  /** The scale that goes with a system's letter. */
  public static TimeScale ofSystem(char letter) {
    return letter == 'R' ? UTC : letter == 'C' ? BEIDOU : GPS;
  }

  /** The scale with this name in a RINEX header, where GLO means UTC; null for any other name. */
  public static @Nullable TimeScale named(String name) {
    return switch (name) {
      case "GPS", "GAL", "GST", "QZS", "IRN" -> GPS;
      case "BDT", "BDS" -> BEIDOU;
      case "GLO", "UTC" -> UTC;
      default -> null;
    };
  }

  /** The instant of a date in this scale; null if there is no such date. */
  public @Nullable GpsTime toGps(
      int year, int month, int day, int hour, int minute, double second, LeapSeconds leap) {
    int fullYear = fullYear(year);
    boolean timeExists = hour >= 0 && hour <= 24 && minute >= 0 && minute <= 60;
    if (fullYear < 1980 || fullYear > 2200 || !timeExists || !(second >= 0 && second < 61)) {
      return null;
    }
    long days;
    try {
      days = LocalDate.of(fullYear, month, day).toEpochDay() - ORIGIN_EPOCH_DAY;
    } catch (DateTimeException e) {
      return null;
    }
    // The seconds are added last, so that 23:59:60 is the leap second itself.
    GpsTime reading = new GpsTime(((days * 24 + hour) * 60 + minute) * 60_000_000_000L);
    return toGps(reading, leap).plusSeconds(second);
  }

  /**
   * Converts a date and time of this scale, held in a {@link GpsTime} as written, to true GPS time.
   */
  public GpsTime toGps(GpsTime reading, LeapSeconds leap) {
    return switch (this) {
      case GPS -> reading;
      case BEIDOU -> reading.plusSeconds(GpsTime.BEIDOU_OFFSET_SECONDS);
      case UTC -> leap.toGps(reading.toDateTime().toInstant(ZoneOffset.UTC));
      case TAI -> reading.plusSeconds(-TAI_AHEAD_SECONDS);
    };
  }

  /** Expands a year of two digits to 1980 to 2079. Any other number is returned unchanged. */
  public static int fullYear(int year) {
    return year < 0 || year > 99 ? year : year + (year < CENTURY_TURN ? 2000 : 1900);
  }
}
