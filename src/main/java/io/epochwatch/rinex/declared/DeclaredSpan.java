package io.epochwatch.rinex.declared;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.rinex.header.ObservationHeader;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The time span and sampling interval that data should have, according to its file name, its RINEX
 * header or the user's options. Reports compare the epochs that were found with it, so that epochs
 * missing at the start or the end of a file are noticed.
 *
 * @param from the start of the span, inclusive; null if it is not declared
 * @param to the end of the span, exclusive; null if it is not declared
 * @param intervalSeconds NaN if it is not declared
 * @param sources where these values come from
 */
public record DeclaredSpan(
    @Nullable GpsTime from, @Nullable GpsTime to, double intervalSeconds, Set<Source> sources) {
  public static final DeclaredSpan NONE = new DeclaredSpan(null, null, Double.NaN, Set.of());

  /**
   * Intervals within 5 % count as equal, since short ones are stated to the millisecond and time
   * tags jitter by as much.
   */
  private static final double INTERVAL_TOLERANCE = 0.05;

  /** Where a span is declared. */
  public enum Source {
    NAME("the file's name"),
    HEADER("the header"),
    OPTIONS("the options");

    private final String description;

    Source(String description) {
      this.description = description;
    }
  }

  public static DeclaredSpan of(
      Source source, @Nullable GpsTime from, @Nullable GpsTime to, double intervalSeconds) {
    boolean empty = from == null && to == null && !(intervalSeconds > 0);
    return empty
        ? NONE
        : new DeclaredSpan(
            from, to, intervalSeconds > 0 ? intervalSeconds : Double.NaN, Set.of(source));
  }

  public static DeclaredSpan ofHeader(ObservationHeader header) {
    GpsTime last = header.lastEpoch();
    GpsTime to = last == null ? null : last.plusSeconds(2 * GpsTime.TAG_TOLERANCE_SECONDS);
    return of(Source.HEADER, header.firstEpoch(), to, header.intervalSeconds());
  }

  /** Whether the first interval is longer than the second; false if either is unknown. */
  public static boolean isSlower(double seconds, double thanSeconds) {
    return seconds > thanSeconds * (1 + INTERVAL_TOLERANCE);
  }

  /** Whether both ends are known and the instant lies between them. */
  public boolean holds(GpsTime tag) {
    return from != null && to != null && !excludes(tag);
  }

  /** Whether the instant lies beyond an end that is known. */
  public boolean excludes(GpsTime tag) {
    GpsTime time = tag.plusSeconds(GpsTime.TAG_TOLERANCE_SECONDS);
    return (from != null && time.isBefore(from)) || (to != null && !tag.isBefore(to));
  }

  /** The smallest span that covers both. It keeps this span's interval, if that is known. */
  public DeclaredSpan widenedBy(DeclaredSpan other) {
    return new DeclaredSpan(
        from == null || (other.from != null && other.from.isBefore(from)) ? other.from : from,
        to == null || (other.to != null && other.to.isAfter(to)) ? other.to : to,
        Double.isNaN(intervalSeconds) ? other.intervalSeconds : intervalSeconds,
        combinedSources(other));
  }

  /** Combines the spans of two files. If their intervals differ, the longer one is expected. */
  public DeclaredSpan plus(DeclaredSpan other) {
    DeclaredSpan wide = widenedBy(other);
    return other.intervalSeconds > intervalSeconds
        ? new DeclaredSpan(wide.from, wide.to, other.intervalSeconds, wide.sources)
        : wide;
  }

  /** This span, with its start, end and interval replaced by those that the user gave. */
  public DeclaredSpan overriddenBy(DeclaredSpan asked) {
    return new DeclaredSpan(
        asked.from == null ? from : asked.from,
        asked.to == null ? to : asked.to,
        Double.isNaN(asked.intervalSeconds) ? intervalSeconds : asked.intervalSeconds,
        asked.from != null && asked.to != null ? asked.sources : combinedSources(asked));
  }

  private Set<Source> combinedSources(DeclaredSpan other) {
    Set<Source> all = EnumSet.noneOf(Source.class);
    all.addAll(sources);
    all.addAll(other.sources);
    return Collections.unmodifiableSet(all);
  }

  /** The number of epochs missing between the declared start and the first epoch found. */
  public long epochsBefore(GpsTime first, double stepSeconds) {
    return from == null ? 0 : steps(first.secondsSince(from) + tolerance(stepSeconds), stepSeconds);
  }

  /** The number of epochs missing between the last epoch found and the declared end. */
  public long epochsAfter(GpsTime last, double stepSeconds) {
    return to == null ? 0 : steps(to.secondsSince(last) - tolerance(stepSeconds), stepSeconds);
  }

  private static double tolerance(double stepSeconds) {
    return Math.min(GpsTime.TAG_TOLERANCE_SECONDS, stepSeconds / 2);
  }

  private static long steps(double seconds, double stepSeconds) {
    return Math.max(0, (long) (seconds / stepSeconds));
  }

  /** Such as {@code the file's name and the header}. */
  public String sourceText() {
    return sources.stream()
        .sorted()
        .map(source -> source.description)
        .collect(Collectors.joining(" and "));
  }
}
