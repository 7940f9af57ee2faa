package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.rtcm.frame.Millis;
import java.time.LocalDate;

/** GLONASS counts days, from 1, within four-year intervals, from 1 in 1996. */
public final class GlonassCalendar {
  public static final long FOUR_YEARS_MILLIS = 1461 * Millis.DAY;

  private static final long ORIGIN_MILLIS = LocalDate.of(1996, 1, 1).toEpochDay() * Millis.DAY;

  private GlonassCalendar() {}

  /** In the count of {@link Millis#toMoscow}. */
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
