package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.frame.Millis;

/** A GPS time that is known only within its week or, from GLONASS, within its day. */
public record TimeTag(long millis, long periodMillis) {
  /** The shortest way from another tag to this one. */
  public long minus(TimeTag other) {
    return Millis.nearest(millis - other.millis, Math.min(periodMillis, other.periodMillis), 0);
  }

  /** The instant with this tag that is nearest to a reference. */
  long near(long referenceMillis) {
    return Millis.nearest(millis, periodMillis, referenceMillis);
  }

  boolean knowsDay() {
    return periodMillis == Millis.WEEK;
  }
}
