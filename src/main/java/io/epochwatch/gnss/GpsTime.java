package io.epochwatch.gnss;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import org.jspecify.annotations.Nullable;

/** An instant of continuous GPS time, in nanoseconds since 1980-01-06 00:00:00. */
public record GpsTime(long nanos) implements Comparable<GpsTime> {
  public static final long NANOS_PER_MILLISECOND = 1_000_000;
  public static final long NANOS_PER_SECOND = 1_000_000_000L;
  public static final long NANOS_PER_DAY = 86_400 * NANOS_PER_SECOND;
  public static final long NANOS_PER_WEEK = 7 * NANOS_PER_DAY;

  /**
   * How far a time tag may lie from the instant that it stands for. An unsteered receiver clock
   * moves the tags by some milliseconds, so that x.996 s stands for the whole second.
   */
  public static final long TAG_TOLERANCE_NANOS = 20 * NANOS_PER_MILLISECOND;

  public static final double TAG_TOLERANCE_SECONDS = TAG_TOLERANCE_NANOS / 1e9;

  /** BeiDou time runs this many seconds behind GPS time. */
  public static final int BEIDOU_OFFSET_SECONDS = 14;

  /** The GPS week in which BeiDou's week 0 began. */
  public static final int BEIDOU_WEEK_ZERO = 1356;

  /** The GPS week in which Galileo's week 0 began. */
  public static final int GALILEO_WEEK_ZERO = 1024;

  static final long ORIGIN_UNIX_SECONDS = 315_964_800L;

  /** The instant at which a GPS clock reads this date and time. */
  public static GpsTime of(LocalDateTime reading) {
    long seconds = reading.toEpochSecond(ZoneOffset.UTC) - ORIGIN_UNIX_SECONDS;
    return new GpsTime(seconds * NANOS_PER_SECOND + reading.get(ChronoField.NANO_OF_SECOND));
  }

  /** Reads what {@link #toString} writes. */
  public static GpsTime parse(String reading) {
    return of(LocalDateTime.parse(reading));
  }

  public int week() {
    return (int) Math.floorDiv(nanos, NANOS_PER_WEEK);
  }

  public double secondOfWeek() {
    return Math.floorMod(nanos, NANOS_PER_WEEK) / 1e9;
  }

  public double secondOfDay() {
    return Math.floorMod(nanos, NANOS_PER_DAY) / 1e9;
  }

  public GpsTime plusSeconds(double seconds) {
    return new GpsTime(nanos + Math.round(seconds * 1e9));
  }

  public double secondsSince(GpsTime earlier) {
    return (nanos - earlier.nanos) / 1e9;
  }

  /**
   * The count of half minutes since the origin. A time tag just short of a boundary counts as on
   * it.
   */
  public long halfMinute() {
    return plusSeconds(TAG_TOLERANCE_SECONDS).nanos() / (30 * NANOS_PER_SECOND);
  }

  public boolean isBefore(GpsTime other) {
    return nanos < other.nanos;
  }

  public boolean isAfter(GpsTime other) {
    return nanos > other.nanos;
  }

  /** What a GPS clock reads at this instant. */
  public LocalDateTime toDateTime() {
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(nanos, NANOS_PER_SECOND) + ORIGIN_UNIX_SECONDS,
        (int) Math.floorMod(nanos, NANOS_PER_SECOND),
        ZoneOffset.UTC);
  }

  @Override
  public int compareTo(GpsTime other) {
    return Long.compare(nanos, other.nanos);
  }

  /** Such as {@code 2020-06-25T01:13:30}, with a fraction where there is one. */
  @Override
  public String toString() {
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(toDateTime());
  }

  /** Written out, since the first call of a generated one costs a file check some 30 ms. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GpsTime time && nanos == time.nanos;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(nanos);
  }
}
