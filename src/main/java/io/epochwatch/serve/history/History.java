package io.epochwatch.serve.history;

import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.qc.count.history.HourEntry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The in-memory copy of the topic {@code gnss.history}, from which {@code serve} answers the
 * history API. It holds the hourly entries and the sky baseline of every station, including
 * stations that have since been removed. Thread-safe.
 */
public final class History {
  /** As long as the topic keeps an entry. */
  public static final Duration KEPT = Duration.ofDays(35);

  private static final Duration BETWEEN_SWEEPS = Duration.ofHours(1);

  private final InstantSource clock;
  private final BooleanSupplier isCaughtUp;
  private final Map<String, StationHours> stations = new ConcurrentHashMap<>();
  private final AtomicLong unreadable = new AtomicLong();
  private volatile long sweptMillis;
  private volatile boolean hasSummaries;

  /**
   * {@code isCaughtUp} says whether the history topic has been read to its end. It must not block.
   */
  public History(InstantSource clock, BooleanSupplier isCaughtUp) {
    this.isCaughtUp = isCaughtUp;
    this.clock = clock;
  }

  /**
   * Takes a record of the history topic.
   *
   * @throws IllegalArgumentException if it cannot be read, which is counted
   */
  public void take(String key, byte[] value) {
    try {
      String station = HistoryWire.station(key);
      if (HistoryWire.isSkyKey(key)) {
        hoursOf(station).sky = value;
      } else {
        HourEntry entry = HistoryWire.hour(value);
        hoursOf(station).put(entry, value);
      }
    } catch (IllegalArgumentException e) {
      unreadable.incrementAndGet();
      throw e;
    }
  }

  /**
   * Returns a reader that fills the time before the history topic began from old summary and health
   * events.
   */
  public SummaryImport importSummaries() {
    return new SummaryImport(
        (station, entry) -> hoursOf(station).putIfFree(entry, HistoryWire.toBytes(entry)),
        () -> hasSummaries = true);
  }

  /** False while entries or summaries are still being read. */
  public boolean isComplete() {
    return isCaughtUp.getAsBoolean() && hasSummaries;
  }

  /** The number of records that could not be read. */
  public long unreadable() {
    return unreadable.get();
  }

  public Collection<String> stations() {
    return stations.keySet();
  }

  /** Returns the station's entries that begin in the span, in order. */
  public List<HourEntry> entries(String station, long fromSecond, long toSecond) {
    StationHours hours = stations.get(station);
    return hours == null
        ? List.of()
        : hours.between(fromSecond, toSecond).stream().map(HistoryWire::hour).toList();
  }

  /** When these stations were first watched since a time; {@link Long#MAX_VALUE} for never. */
  public long firstSecondSince(Collection<String> names, long second) {
    return of(names).stream()
        .mapToLong(hours -> hours.firstSecondSince(second))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** When they were last watched before a time; {@link Long#MIN_VALUE} for never. */
  public long lastSecondBefore(Collection<String> names, long second) {
    return of(names).stream()
        .mapToLong(hours -> hours.lastSecondBefore(second))
        .max()
        .orElse(Long.MIN_VALUE);
  }

  /** Returns a station's sky baseline as JSON; null if there is none that can be read. */
  public @Nullable String skyJson(String station) {
    StationHours hours = stations.get(station);
    byte[] sky = hours == null ? null : hours.sky;
    try {
      return sky == null ? null : HistoryWire.skyJson(sky);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private List<StationHours> of(Collection<String> names) {
    return names.stream().map(stations::get).filter(Objects::nonNull).toList();
  }

  private StationHours hoursOf(String station) {
    long nowMillis = clock.millis();
    StationHours hours = stations.computeIfAbsent(station, name -> new StationHours(nowMillis));
    hours.storedMillis = nowMillis;
    if (nowMillis - sweptMillis > BETWEEN_SWEEPS.toMillis()) {
      sweptMillis = nowMillis;
      stations.values().removeIf(other -> nowMillis - other.storedMillis > KEPT.toMillis());
    }
    return hours;
  }
}
