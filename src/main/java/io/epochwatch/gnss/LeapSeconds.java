package io.epochwatch.gnss;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.LongStream;

/** Converts between GPS time and UTC. Immutable. */
public final class LeapSeconds {
  /** The 18 leap seconds from the start of GPS time to 2017. */
  public static final LeapSeconds BUILT_IN =
      ofMonths(
          1981_07, 1982_07, 1983_07, 1985_07, 1988_01, 1990_01, 1991_01, 1992_07, 1993_07, 1994_07,
          1996_01, 1997_07, 1999_01, 2006_01, 2009_01, 2012_07, 2015_07, 2017_01);

  /** The Unix second that follows each leap second, ascending. */
  private final long[] steps;

  private LeapSeconds(long[] steps) {
    this.steps = steps;
  }

  private static LeapSeconds ofMonths(int... yearAndMonth) {
    long[] steps = new long[yearAndMonth.length];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = unixSecond(LocalDate.of(yearAndMonth[i] / 100, yearAndMonth[i] % 100, 1));
    }
    return new LeapSeconds(steps);
  }

  private static long unixSecond(LocalDate day) {
    return day.toEpochDay() * 86_400;
  }

  /** This table with further leap seconds, each named by the UTC day that follows it. */
  public LeapSeconds with(Collection<LocalDate> daysAfter) {
    LongStream added = daysAfter.stream().mapToLong(LeapSeconds::unixSecond);
    return new LeapSeconds(
        LongStream.concat(Arrays.stream(steps), added).distinct().sorted().toArray());
  }

  /** The UTC day that follows each leap second. */
  public List<LocalDate> daysAfter() {
    return Arrays.stream(steps).mapToObj(step -> LocalDate.ofEpochDay(step / 86_400)).toList();
  }

  /** GPS time minus UTC, in seconds. */
  public int at(GpsTime time) {
    long reading = unixReading(time);
    int count = steps.length;
    while (count > 0 && reading - count < steps[count - 1]) {
      count--;
    }
    return count;
  }

  public Instant toUtc(GpsTime time) {
    return Instant.ofEpochSecond(
        unixReading(time) - at(time), Math.floorMod(time.nanos(), GpsTime.NANOS_PER_SECOND));
  }

  public GpsTime toGps(Instant utc) {
    int count = steps.length;
    while (count > 0 && utc.getEpochSecond() < steps[count - 1]) {
      count--;
    }
    long seconds = utc.getEpochSecond() + count - GpsTime.ORIGIN_UNIX_SECONDS;
    return new GpsTime(seconds * GpsTime.NANOS_PER_SECOND + utc.getNano());
  }

  private static long unixReading(GpsTime time) {
    return Math.floorDiv(time.nanos(), GpsTime.NANOS_PER_SECOND) + GpsTime.ORIGIN_UNIX_SECONDS;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof LeapSeconds that && Arrays.equals(steps, that.steps);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(steps);
  }
}
