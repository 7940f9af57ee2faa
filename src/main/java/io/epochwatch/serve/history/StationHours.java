package io.epochwatch.serve.history;

import io.epochwatch.qc.count.history.HourEntry;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds one station's hourly entries, or its daily sums, for {@link History}, sorted by time. To
 * save memory they are kept as the Protobuf bytes that came from Kafka, and are decoded only for a
 * request. Thread-safe.
 */
final class StationHours {
  /** 35 days, and some to spare for hours that came in two parts. */
  static final int MOST_ENTRIES = 864;

  private static final int GROWTH = 48;

  private final int mostEntries;
  private long[] fromSeconds = {};
  private int[] lengthSeconds = {};
  private byte[][] values = {};
  private int size;

  volatile long storedMillis;
  volatile byte @Nullable [] sky;

  StationHours(long storedMillis) {
    this(storedMillis, MOST_ENTRIES);
  }

  StationHours(long storedMillis, int mostEntries) {
    this.mostEntries = mostEntries;
    this.storedMillis = storedMillis;
  }

  /** Adds an entry, and removes all that overlap it in time. */
  void put(HourEntry entry, byte[] value) {
    put(entry.fromSecond(), entry.toSecond(), value);
  }

  synchronized void put(long from, long to, byte[] value) {
    int first = firstReaching(from);
    int end = firstFrom(Math.max(to, from + 1));
    remove(first, end);
    if (size == mostEntries) {
      // Drop the entry farthest from the new one, so that entries with a wrong date cannot keep out
      // correct ones.
      boolean oldest = from - fromSeconds[0] >= fromSeconds[size - 1] - from;
      remove(oldest ? 0 : size - 1, oldest ? 1 : size);
    }
    insert(firstFrom(from), from, (int) (to - from), value);
  }

  /** Adds an entry unless another overlaps it in time. */
  synchronized void putIfFree(HourEntry entry, byte[] value) {
    long from = entry.fromSecond();
    if (firstReaching(from) >= firstFrom(Math.max(entry.toSecond(), from + 1))) {
      put(entry, value);
    }
  }

  /** Returns the entries that begin in the span. */
  synchronized List<byte[]> between(long fromSecond, long toSecond) {
    int first = firstFrom(fromSecond);
    return Arrays.asList(Arrays.copyOfRange(values, first, Math.max(first, firstFrom(toSecond))));
  }

  /** When the first entry at or after a time begins; {@link Long#MAX_VALUE} without one. */
  synchronized long firstSecondSince(long second) {
    int first = firstFrom(second);
    return first < size ? fromSeconds[first] : Long.MAX_VALUE;
  }

  /** When the last entry that begins before a time ends; {@link Long#MIN_VALUE} without one. */
  synchronized long lastSecondBefore(long second) {
    int last = firstFrom(second) - 1;
    return last < 0 ? Long.MIN_VALUE : fromSeconds[last] + lengthSeconds[last];
  }

  private int firstFrom(long second) {
    int found = Arrays.binarySearch(fromSeconds, 0, size, second);
    return found >= 0 ? found : -found - 1;
  }

  /** The first entry that begins at a time or later, or goes on past it. */
  private int firstReaching(long second) {
    return firstFrom(second) - (lastSecondBefore(second) > second ? 1 : 0);
  }

  private void remove(int first, int end) {
    shift(end, first);
    Arrays.fill(values, size - (end - first), size, null);
    size -= end - first;
  }

  private void insert(int index, long from, int length, byte[] value) {
    if (size == values.length) {
      fromSeconds = Arrays.copyOf(fromSeconds, size + GROWTH);
      lengthSeconds = Arrays.copyOf(lengthSeconds, size + GROWTH);
      values = Arrays.copyOf(values, size + GROWTH);
    }
    shift(index, index + 1);
    fromSeconds[index] = from;
    lengthSeconds[index] = length;
    values[index] = value;
    size++;
  }

  private void shift(int source, int target) {
    System.arraycopy(fromSeconds, source, fromSeconds, target, size - source);
    System.arraycopy(lengthSeconds, source, lengthSeconds, target, size - source);
    System.arraycopy(values, source, values, target, size - source);
  }
}
