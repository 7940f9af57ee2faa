package io.epochwatch.rtcm.epoch;

import java.time.LocalDate;

/**
 * Tells an RTCM decoder where to get the GPS week, since observation messages carry only the time
 * of week. The choices are a date from the user, the arrival time of a live stream, or the dated
 * messages within a recording.
 */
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
   * A recording whose date is in its 1013 or ephemeris messages. Its records are buffered until the
   * date is found, and have no arrival times.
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
