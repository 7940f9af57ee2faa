package io.epochwatch.rtcm.epoch;

import java.time.LocalDate;

/** Where the week comes from, since observation messages carry only the time within it. */
public sealed interface WeekSource {
  /** A recording that starts on this day, or within three days of it. It has no arrival times. */
  static WeekSource onDate(LocalDate date) {
    return new OnDate(date);
  }

  /** A live stream: each epoch lies in the week that brings it nearest to its arrival. */
  static WeekSource fromArrival() {
    return new FromArrival();
  }

  /**
   * A recording that dates itself by 1013 or ephemerides. Records are held back until it has, and
   * have no arrival times.
   */
  static WeekSource fromStream() {
    return new FromStream();
  }

  /** See {@link #onDate}. */
  record OnDate(LocalDate date) implements WeekSource {}

  /** See {@link #fromArrival}. */
  record FromArrival() implements WeekSource {}

  /** See {@link #fromStream}. */
  record FromStream() implements WeekSource {}
}
