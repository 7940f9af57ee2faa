package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.rtcm.frame.Millis;
import java.time.LocalDate;

/**
 * Converts between Moscow time and the GLONASS date in message 1020. That date is the number of a
 * four-year interval (N4, where 1 begins in 1996) and the day within that interval (NT, from 1).
 */
public final class GlonassCalendar {
  public static final long FOUR_YEARS_MILLIS = 1461 * Millis.DAY;

  private static final long ORIGIN_MILLIS = LocalDate.of(1996, 1, 1).toEpochDay() * Millis.DAY;

  private GlonassCalendar() {}

  /** Returns the start of a GLONASS day, on the time scale of {@link Millis#toMoscow}. */
  public static long startOfDay(int day, int fourYears) {
    return ORIGIN_MILLIS + (fourYears - 1) * FOUR_YEARS_MILLIS + (day - 1) * Millis.DAY;
  }

  static long day(long moscowMillis) {
    return Math.floorMod(moscowMillis - ORIGIN_MILLIS, FOUR_YEARS_MILLIS) / Millis.DAY + 1;
  }

  static long fourYears(long moscowMillis) {
    return Math.floorDiv(moscowMillis - ORIGIN_MILLIS, FOUR_YEARS_MILLIS) + 1;
  }
}
