package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.frame.Millis;

/**
 * The time tag of an RTCM observation message, converted to GPS time. It is not a full date: it is
 * known only modulo one week, or modulo one day for GLONASS.
 *
 * @param periodMillis the week or the day after which the tag repeats
 */
public record TimeTag(long millis, long periodMillis) {
  /** Returns this tag minus another in milliseconds, wrapped to within half a period of zero. */
  public long minus(TimeTag other) {
    return Millis.nearest(millis - other.millis, Math.min(periodMillis, other.periodMillis), 0);
  }

  /** The instant with this tag that is nearest to a reference. */
  long near(long referenceMillis) {
    return Millis.nearest(millis, periodMillis, referenceMillis);
  }

  boolean hasDayOfWeek() {
    return periodMillis == Millis.WEEK;
  }
}
