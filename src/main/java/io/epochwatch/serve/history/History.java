package io.epochwatch.serve.history;

import static io.epochwatch.qc.count.history.HourEntry.DAY_SECONDS;

import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.qc.count.history.HourEntry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The in-memory copy of the topics {@code gnss.history} and {@code gnss.history-days}, from which
 * {@code serve} answers the history API. It holds the hourly entries, daily sums and sky baseline
 * of every station, including stations that have since been removed. A day's sums stand in for its
 * hours once the first of those has expired. Thread-safe.
 */
public final class History {
  /** As long as the topic keeps an hour. */
  public static final Duration KEPT = Duration.ofDays(35);

  private static final Duration BETWEEN_SWEEPS = Duration.ofHours(1);
  private static final Duration SUMS_KEPT = Duration.ofDays(Topic.SUMMED_DAYS);
  private static final StationHours NOTHING = new StationHours(0);

  private final InstantSource clock;
  private final BooleanSupplier isCaughtUp;
  private final Map<String, StationHours> stations = new ConcurrentHashMap<>();
  private final Map<String, StationHours> days = new ConcurrentHashMap<>();
  private final AtomicLong unreadable = new AtomicLong();
  private volatile long sweptMillis;
  private volatile boolean hasSummaries;

  /** {@code isCaughtUp} says whether both topics have been read to their end. It must not block. */
  public History(InstantSource clock, BooleanSupplier isCaughtUp) {
    this.isCaughtUp = isCaughtUp;
    this.clock = clock;
  }

  /**
   * Takes a record of {@code gnss.history}.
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

  /** The same for a record of {@code gnss.history-days}. */
  public void takeDay(String key, byte[] value) {
    try {
      List<HourEntry> sums = HistoryWire.day(value);
      StationHours own =
          days.computeIfAbsent(
              HistoryWire.station(key),
              name -> new StationHours(clock.millis(), Topic.SUMMED_DAYS));
      own.storedMillis = clock.millis();
      own.put(sums.get(0).fromSecond(), sums.get(sums.size() - 1).toSecond(), value);
    } catch (IllegalArgumentException e) {
      unreadable.incrementAndGet();
      throw e;
    }
  }

  /**
   * Returns the records for {@code gnss.history-days} that are missing or out of date, by key. A
   * day is summed once it has ended, and again if its hours change, as when a backlog arrives.
   */
  public Map<String, byte[]> unstoredDays() {
    long today =
        HourEntry.dayOf((long) HourEntry.secondsOf(LeapSeconds.BUILT_IN.toGps(clock.instant())));
    Map<String, byte[]> records = new LinkedHashMap<>();
    stations.forEach(
        (station, hours) -> {
          for (long first = hours.firstSecondSince(0); first < today; ) {
            long day = HourEntry.dayOf(first);
            long end = day + DAY_SECONDS;
            List<HourEntry> entries = entries(station, day, end);
            if (!entries.isEmpty() && summedDays(station, day, end).isEmpty()) {
              byte[] value = HistoryWire.toBytes(DailySums.of(entries));
              if (daysOf(station).between(day, end).stream()
                  .noneMatch(stored -> Arrays.equals(stored, value))) {
                records.put(HistoryWire.dayKey(station, day), value);
              }
            }
            first = hours.firstSecondSince(end);
          }
        });
    return records;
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
    Set<String> names = new HashSet<>(stations.keySet());
    names.addAll(days.keySet());
    return names;
  }

  /** Returns the station's hourly entries that begin in the span, in order. */
  public List<HourEntry> entries(String station, long fromSecond, long toSecond) {
    StationHours hours = stations.get(station);
    return hours == null
        ? List.of()
        : hours.between(fromSecond, toSecond).stream().map(HistoryWire::hour).toList();
  }

  /** Like {@link #entries}, but with the sums of each day in the span whose hours have expired. */
  public List<HourEntry> entriesOrSums(String station, long fromSecond, long toSecond) {
    List<HourEntry> all = new ArrayList<>();
    long reached = fromSecond;
    for (long first : summedDays(station, fromSecond, toSecond)) {
      for (byte[] value : daysOf(station).between(first, first + 1)) {
        List<HourEntry> sums = HistoryWire.day(value);
        if (sums.get(sums.size() - 1).toSecond() <= toSecond) {
          all.addAll(entries(station, reached, HourEntry.dayOf(first)));
          all.addAll(sums);
          reached = HourEntry.dayOf(first) + DAY_SECONDS;
        }
      }
    }
    all.addAll(entries(station, reached, toSecond));
    return all;
  }

  /** Whether the span touches a day of which one of these stations has only the sums. */
  public boolean hasOnlySums(Collection<String> names, long fromSecond, long toSecond) {
    long from = HourEntry.dayOf(fromSecond);
    long to = HourEntry.dayOf(toSecond - 1) + DAY_SECONDS;
    return names.stream().anyMatch(name -> !summedDays(name, from, to).isEmpty());
  }

  /** The start of each day's sums that begin in the span, and earlier than that day's hours. */
  private List<Long> summedDays(String station, long fromSecond, long toSecond) {
    StationHours sums = daysOf(station);
    StationHours hours = stations.getOrDefault(station, NOTHING);
    List<Long> starts = new ArrayList<>();
    for (long first = sums.firstSecondSince(fromSecond);
        first < toSecond;
        first = sums.firstSecondSince(first + 1)) {
      if (first < hours.firstSecondSince(HourEntry.dayOf(first))) {
        starts.add(first);
      }
    }
    return starts;
  }

  private StationHours daysOf(String station) {
    return days.getOrDefault(station, NOTHING);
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
    return names.stream()
        .flatMap(name -> Stream.of(stations.getOrDefault(name, NOTHING), daysOf(name)))
        .toList();
  }

  private StationHours hoursOf(String station) {
    long nowMillis = clock.millis();
    StationHours hours = stations.computeIfAbsent(station, name -> new StationHours(nowMillis));
    hours.storedMillis = nowMillis;
    if (nowMillis - sweptMillis > BETWEEN_SWEEPS.toMillis()) {
      sweptMillis = nowMillis;
      stations.values().removeIf(other -> nowMillis - other.storedMillis > KEPT.toMillis());
      days.values().removeIf(other -> nowMillis - other.storedMillis > SUMS_KEPT.toMillis());
    }
    return hours;
  }
}
