package io.epochwatch.rtcm.metadata;

import io.epochwatch.rtcm.frame.Millis;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a station says again and again, such as its position. It tells a change from
 * values that take turns, and holds still while they do.
 */
final class RepeatedValue<T> {

  /** A change and its undoing is one return. The second shows that the values take turns. */
  private static final int RETURNS_TO_CONTEST = 2;

  /** A value that comes back after longer than this is a change of its own. */
  private static final long MEMORY_MILLIS = 10 * Millis.MINUTE;

  /** A contest is over when one value has stood for so many of the longest turn, or a minute. */
  private static final int TURNS_TO_SETTLE = 3;

  private static final int MOST_RIVALS = 4;

  /** The recent values, the oldest first. */
  private final List<T> values = new ArrayList<>();

  /** The oldest of them under which an epoch has gone out. */
  private @Nullable T established;

  private @Nullable T last;
  private long changedMillis;
  private long longestTurnMillis;
  private int returns;

  /** Takes a value at a time of the stream's data, and says whether {@link #value} has changed. */
  boolean say(T said, long nowMillis) {
    T before = value();
    long turnMillis = nowMillis - changedMillis;
    if (!said.equals(last)) {
      if (turnMillis > MEMORY_MILLIS || values.size() > MOST_RIVALS) {
        forgetAllButLast();
      }
      if (values.contains(said)) {
        returns++;
        longestTurnMillis = Math.max(longestTurnMillis, turnMillis);
      } else {
        values.add(said);
        returns = 0;
      }
      last = said;
      changedMillis = nowMillis;
    } else if (returns > 0
        && turnMillis > Math.max(Millis.MINUTE, TURNS_TO_SETTLE * longestTurnMillis)) {
      forgetAllButLast();
    }
    return !Objects.equals(value(), before);
  }

  private void forgetAllButLast() {
    values.removeIf(value -> !value.equals(last));
    established = null;
    longestTurnMillis = 0;
    returns = 0;
  }

  /** An epoch goes out under the present value. */
  void establish() {
    established = established == null ? value() : established;
  }

  /** The last value, or the established one while others contest it. */
  @Nullable T value() {
    if (returns < RETURNS_TO_CONTEST) {
      return last;
    }
    return established != null ? established : values.get(0);
  }

  /** A value that takes turns with {@link #value}, if there is one. */
  @Nullable T rival() {
    if (returns < RETURNS_TO_CONTEST) {
      return null;
    }
    T newest = values.get(values.size() - 1);
    return newest.equals(value()) ? values.get(values.size() - 2) : newest;
  }
}
