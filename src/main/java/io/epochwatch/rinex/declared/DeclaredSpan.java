package io.epochwatch.rinex.declared;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.rinex.header.ObservationHeader;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The span and the interval that data is said to have, by its files or by the user.
 *
 * @param from the first instant due; null if nothing says
 * @param to the first instant that is no longer due; null if nothing says
 * @param intervalSeconds NaN if nothing says
 * @param sources who says so
 */
public record DeclaredSpan(
    @Nullable GpsTime from, @Nullable GpsTime to, double intervalSeconds, Set<Claimant> sources) {
  public static final DeclaredSpan NONE = new DeclaredSpan(null, null, Double.NaN, Set.of());

  /** Intervals such as 0.2 s are stated to the millisecond, and time tags wander by as much. */
  private static final double INTERVAL_TOLERANCE = 0.05;

  /** Who makes a claim. */
  public enum Claimant {
    NAME("the file's name"),
    HEADER("the header"),
    OPTIONS("the options");

    private final String words;

    Claimant(String words) {
      this.words = words;
    }
  }

  public static DeclaredSpan of(
      Claimant source, @Nullable GpsTime from, @Nullable GpsTime to, double intervalSeconds) {
    boolean empty = from == null && to == null && !(intervalSeconds > 0);
    return empty
        ? NONE
        : new DeclaredSpan(
            from, to, intervalSeconds > 0 ? intervalSeconds : Double.NaN, Set.of(source));
  }

  public static DeclaredSpan ofHeader(ObservationHeader header) {
    GpsTime last = header.lastEpoch();
    GpsTime to = last == null ? null : last.plusSeconds(2 * GpsTime.TAG_TOLERANCE_SECONDS);
    return of(Claimant.HEADER, header.firstEpoch(), to, header.intervalSeconds());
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

  /** The span that holds both, with this interval unless only the other has one. */
  public DeclaredSpan widenedBy(DeclaredSpan other) {
    return new DeclaredSpan(
        from == null || (other.from != null && other.from.isBefore(from)) ? other.from : from,
        to == null || (other.to != null && other.to.isAfter(to)) ? other.to : to,
        Double.isNaN(intervalSeconds) ? other.intervalSeconds : intervalSeconds,
        both(other));
  }

  /** What several files claim together. Where their intervals differ, only the longest is due. */
  public DeclaredSpan plus(DeclaredSpan other) {
    DeclaredSpan wide = widenedBy(other);
    return other.intervalSeconds > intervalSeconds
        ? new DeclaredSpan(wide.from, wide.to, other.intervalSeconds, wide.sources)
        : wide;
  }

  /** With each part that the user has asked for in place of this one's. */
  public DeclaredSpan overriddenBy(DeclaredSpan asked) {
    return new DeclaredSpan(
        asked.from == null ? from : asked.from,
        asked.to == null ? to : asked.to,
        Double.isNaN(asked.intervalSeconds) ? intervalSeconds : asked.intervalSeconds,
        asked.from != null && asked.to != null ? asked.sources : both(asked));
  }

  private Set<Claimant> both(DeclaredSpan other) {
    Set<Claimant> all = EnumSet.noneOf(Claimant.class);
    all.addAll(sources);
    all.addAll(other.sources);
    return Collections.unmodifiableSet(all);
  }

  /** The epochs that were due before the first one. */
  public long epochsBefore(GpsTime first, double stepSeconds) {
    return from == null ? 0 : steps(first.secondsSince(from) + tolerance(stepSeconds), stepSeconds);
  }

  /** The epochs that were due after the last one. */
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
        .map(source -> source.words)
        .collect(Collectors.joining(" and "));
  }
}
