package io.epochwatch.qc.count.history;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.tally.GradeCounts;
import java.util.List;

/**
 * One station's health and counts for one hour, or for as much of the hour as has passed. It is the
 * unit of the history, and the value of a record on {@code gnss.history}. A later entry with the
 * same start replaces an earlier one. The sum of a day's hours has the same form.
 *
 * @param intervals at least one, in order, and all within one hour (or day) of GPS time. Time
 *     outside them was not watched
 * @param missedSeconds the watched time for which epochs were due but did not come, or only
 *     repeated earlier values
 * @param intervalSeconds the time between epochs; NaN if it is not known yet
 * @param counts its expected signals include those that were due at missed epochs
 * @param lacksOrbits whether most observations had no orbit
 * @param upperCn0DbHz the mean of the signals from 1559 to 1610 MHz; like the other means, NaN
 *     without a value
 * @param lowerCn0DbHz the mean of all other signals
 */
public record HourEntry(
    List<HealthInterval> intervals,
    long epochs,
    double missedSeconds,
    double intervalSeconds,
    GradeCounts counts,
    boolean lacksOrbits,
    double upperCn0DbHz,
    double lowerCn0DbHz,
    double latencySeconds) {

  public static final int HOUR_SECONDS = 3600;
  public static final int DAY_SECONDS = 24 * HOUR_SECONDS;

  /** The entry of an hour that is under way is renewed this often. */
  public static final int RENEWAL_SECONDS = 600;

  /**
   * The latest time that an entry may have, about the year 2200. It fits easily in a long of
   * nanoseconds.
   */
  public static final long LATEST_SECOND = 7_000_000_000L;

  /** Returns an entry with health and missed time, but without epochs or figures. */
  public static HourEntry of(
      List<HealthInterval> intervals, double missedSeconds, double interval) {
    double none = Double.NaN;
    return new HourEntry(
        intervals, 0, missedSeconds, interval, GradeCounts.NONE, false, none, none, none);
  }

  public static double secondsOf(GpsTime time) {
    long millis = time.nanos() / GpsTime.NANOS_PER_MILLISECOND;
    return millis / 1000.0;
  }

  public static GpsTime timeOf(long second) {
    return new GpsTime(second * GpsTime.NANOS_PER_SECOND);
  }

  /** The start of the hour in which a time lies. */
  public static long hourOf(double seconds) {
    return (long) Math.floor(seconds / HOUR_SECONDS) * HOUR_SECONDS;
  }

  /** The start of the day in which a time lies. */
  public static long dayOf(long second) {
    return Math.floorDiv(second, DAY_SECONDS) * DAY_SECONDS;
  }

  public long fromSecond() {
    return (long) Math.floor(intervals.get(0).fromSeconds());
  }

  public long toSecond() {
    return (long) Math.floor(last().toSeconds());
  }

  public double watchedSeconds() {
    double seconds = 0;
    for (HealthInterval health : intervals) {
      seconds += health.seconds();
    }
    return seconds;
  }

  public HealthInterval last() {
    return intervals.get(intervals.size() - 1);
  }
}
