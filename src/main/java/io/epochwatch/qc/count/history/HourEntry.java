package io.epochwatch.qc.count.history;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.tally.GradeCounts;
import java.util.List;

/**
 * One hour of a station, or as much of it as has passed. A later entry with the same start takes
 * the place of this one.
 *
 * @param stretches in order, within one hour of GPS time, and at least one. The time between and
 *     around them was not watched.
 * @param missedSeconds of watched time for which epochs were due and did not come, or were frozen
 * @param intervalSeconds NaN if the station has yet to show one
 * @param counts with the signals that were due at the missed epochs among those expected
 * @param lacksOrbits whether most observations had no orbit
 * @param upperCn0DbHz the mean from 1559 to 1610 MHz; like the other means, NaN without a value
 * @param lowerCn0DbHz the mean of all other signals
 */
public record HourEntry(
    List<HealthInterval> stretches,
    long epochs,
    double missedSeconds,
    double intervalSeconds,
    GradeCounts counts,
    boolean lacksOrbits,
    double upperCn0DbHz,
    double lowerCn0DbHz,
    double latencySeconds) {

  public static final int HOUR_SECONDS = 3600;

  /** The entry of an hour that is under way is renewed this often. */
  public static final int RENEWAL_SECONDS = 600;

  /**
   * The last second that a time in nanoseconds can hold with room to spare, about the year 2200.
   */
  public static final long LATEST_SECOND = 7_000_000_000L;

  /** An entry that tells of health alone. */
  public static HourEntry of(
      List<HealthInterval> stretches, double missedSeconds, double interval) {
    double none = Double.NaN;
    return new HourEntry(
        stretches, 0, missedSeconds, interval, GradeCounts.NONE, false, none, none, none);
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

  public long fromSecond() {
    return (long) Math.floor(stretches.get(0).fromSeconds());
  }

  public long toSecond() {
    return (long) Math.floor(last().toSeconds());
  }

  public double watchedSeconds() {
    double seconds = 0;
    for (HealthInterval stretch : stretches) {
      seconds += stretch.seconds();
    }
    return seconds;
  }

  public HealthInterval last() {
    return stretches.get(stretches.size() - 1);
  }
}
