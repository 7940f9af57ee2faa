package io.epochwatch.rtcm.metadata;

import io.epochwatch.rtcm.frame.Millis;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows a value that a station sends repeatedly, such as its position or station id, and tells a
 * real change from values that alternate. Alternation usually means that two sources share the
 * stream. While it lasts, {@link #value} stays at the value that was in use before, and {@link
 * #alternate} gives the other one.
 */
final class RepeatedValue<T> {

  /** A, B, A is one return, and may be a change that was undone. A second return is alternation. */
  private static final int RETURNS_FOR_ALTERNATION = 2;

  /** A value that returns after longer than this counts as a new change. */
  private static final long MEMORY_MILLIS = 10 * Millis.MINUTE;

  /**
   * Alternation has ended when one value has lasted this many times the longest turn, and at least
   * a minute.
   */
  private static final int TURNS_TO_SETTLE = 3;

  private static final int MAX_RECENT_VALUES = 4;

  /** The recent values, the oldest first. */
  private final List<T> values = new ArrayList<>();

  /** The oldest of the recent values that was in use when an epoch was emitted. */
  private @Nullable T published;

  private @Nullable T last;
  private long changedMillis;
  private long longestTurnMillis;
  private int returns;

  /** Records a received value, and returns whether {@link #value} has changed. */
  boolean update(T received, long nowMillis) {
    T before = value();
    long turnMillis = nowMillis - changedMillis;
    if (!received.equals(last)) {
      if (turnMillis > MEMORY_MILLIS || values.size() > MAX_RECENT_VALUES) {
        forgetAllButLast();
      }
      if (values.contains(received)) {
        returns++;
        longestTurnMillis = Math.max(longestTurnMillis, turnMillis);
      } else {
        values.add(received);
        returns = 0;
      }
      last = received;
      changedMillis = nowMillis;
    } else if (returns > 0
        && turnMillis > Math.max(Millis.MINUTE, TURNS_TO_SETTLE * longestTurnMillis)) {
      forgetAllButLast();
    }
    return !Objects.equals(value(), before);
  }

  private void forgetAllButLast() {
    values.removeIf(value -> !value.equals(last));
    published = null;
    longestTurnMillis = 0;
    returns = 0;
  }

  /** Notes that an epoch is being emitted with the current value. */
  void markPublished() {
    published = published == null ? value() : published;
  }

  /** Returns the last value received or, while values alternate, the one published before. */
  @Nullable T value() {
    if (returns < RETURNS_FOR_ALTERNATION) {
      return last;
    }
    return published != null ? published : values.get(0);
  }

  /** Returns the value that alternates with {@link #value}, or null if there is none. */
  @Nullable T alternate() {
    if (returns < RETURNS_FOR_ALTERNATION) {
      return null;
    }
    T newest = values.get(values.size() - 1);
    return newest.equals(value()) ? values.get(values.size() - 2) : newest;
  }
}
