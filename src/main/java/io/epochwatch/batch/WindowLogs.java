package io.epochwatch.batch;

import io.epochwatch.qc.evidence.DataOrigin;
import java.io.IOException;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Reads back the symptoms or carrier phases that all stations of one {@code check} have stored in
 * their {@link WindowLog}s. It merges them in time order, so that the stations can be compared one
 * window of time after another.
 */
final class WindowLogs<T> implements AutoCloseable {
  /** The evidence of about forty station-days, or the phase snapshots of fifteen. */
  private static final long MOST_IN_MEMORY = 16 << 20;

  /** Takes one window's records, by station. Stations of different origins come apart. */
  interface Reader<T> {
    void accept(long window, DataOrigin origin, SortedMap<String, T> records);
  }

  private final Function<byte[], T> decoder;
  private final Function<T, DataOrigin> originOf;
  private final BlockStore store = new BlockStore(MOST_IN_MEMORY);
  private final PriorityQueue<WindowLog.Run> runs =
      new PriorityQueue<>(Comparator.comparingLong(WindowLog.Run::window));

  WindowLogs(Function<byte[], T> decoder, Function<T, DataOrigin> originOf) {
    this.decoder = decoder;
    this.originOf = originOf;
  }

  /** Returns an empty log, to be passed to {@link #add} when it is complete. Thread-safe. */
  WindowLog newLog(String station) {
    return new WindowLog(station, store);
  }

  void add(WindowLog log) {
    runs.addAll(log.finish());
  }

  /** Reads all records, once. */
  void readInOrder(Reader<T> reader) throws IOException {
    while (!runs.isEmpty()) {
      long window = runs.element().window();
      Map<DataOrigin, SortedMap<String, T>> byOrigin = new EnumMap<>(DataOrigin.class);
      while (!runs.isEmpty() && runs.element().window() == window) {
        WindowLog.Run run = runs.remove();
        T record = decoder.apply(run.take());
        byOrigin
            .computeIfAbsent(originOf.apply(record), origin -> new TreeMap<>())
            .putIfAbsent(run.station, record);
        if (!run.isExhausted()) {
          runs.add(run);
        }
      }
      byOrigin.forEach((origin, records) -> reader.accept(window, origin, records));
    }
  }

  @Override
  public void close() throws IOException {
    store.close();
  }
}
