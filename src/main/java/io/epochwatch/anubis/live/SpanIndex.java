package io.epochwatch.anubis.live;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.IngesterFence;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.station.StationSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * An index of the epochs topic for the periodic reports. For each station and each hour or day it
 * keeps the range of Kafka offsets (a {@link StoredSpan}), and it decides when that period is
 * finished and needs a report.
 */
final class SpanIndex {
  /**
   * Once a station sends epochs of another period, the earlier one is finished after this long
   * without a late epoch.
   */
  private static final long SETTLE_MILLIS = 3_000;

  /**
   * A period that has ended by the wall clock is finished after this much silence, plus three
   * sampling intervals.
   */
  private static final long SILENCE_MILLIS = 10_000;

  private static final long LONGEST_INTERVAL_MILLIS = 120_000;

  /**
   * How many reported periods of a station stay in the index, so that late epochs can still update
   * their reports.
   */
  private static final int REPORTED_PERIODS_KEPT = 2;

  /**
   * Ephemerides kept for each satellite. One is broadcast ahead of its time, so the previous one
   * may still be needed.
   */
  private static final int ORBITS_KEPT = 2;

  static final class Entry {
    StoredSpan span;
    long touchedMillis;
    boolean reported;

    Entry(StoredSpan span) {
      this.span = span;
    }
  }

  static final class Station {
    /** The latest settings, metadata and each satellite's latest ephemerides. */
    final Map<Object, byte[]> description = new LinkedHashMap<>();

    final Map<Long, Entry> periods = new LinkedHashMap<>();
    private final Map<Object, List<Object>> orbitKeys = new HashMap<>();
    long nextOffset;
    long latestNanos;
    long stepMillis;
    int partition;
    IngesterFence fence = new IngesterFence(IngesterFence.NOBODY);

    /** Keeps the record if it is an ephemeris, the station's settings or its metadata. */
    void describe(@Nullable StationRecord record, byte[] value) {
      if (record instanceof Ephemeris ephemeris) {
        List<Object> kind = List.of(ephemeris.satellite(), ephemeris.getClass());
        List<Object> key = List.of(kind, ephemeris.referenceTime());
        if (description.put(key, value) == null) {
          List<Object> keys = orbitKeys.computeIfAbsent(kind, unused -> new ArrayList<>());
          keys.add(key);
          if (keys.size() > ORBITS_KEPT) {
            description.remove(keys.remove(0));
          }
        }
      } else if (record instanceof StationSettings || record instanceof StationMetadata) {
        description.put(record.getClass(), value);
      }
    }
  }

  final long periodNanos;
  final Map<String, Station> stations = new HashMap<>();

  /** By partition, the first offset that has not been added. */
  final Map<Integer, Long> nextOffsets = new HashMap<>();

  SpanIndex(long periodNanos) {
    this.periodNanos = periodNanos;
  }

  synchronized void add(ConsumerRecord<String, byte[]> stored, long nowMillis) {
    nextOffsets.put(stored.partition(), stored.offset() + 1);
    StationRecord record = decode(stored.value());
    if (record == null || stored.key() == null) {
      return;
    }
    Station station = stations.get(stored.key());
    if (station == null) {
      station = new Station();
      station.nextOffset = stored.offset();
      station.partition = stored.partition();
      stations.put(stored.key(), station);
    }
    if (!station.fence.admits(stored.headers(), record, stored.timestamp())) {
      return;
    }
    if (record instanceof Epoch epoch) {
      epoch(station, epoch.time().nanos(), stored, nowMillis);
    } else {
      station.describe(record, stored.value());
    }
  }

  /** Null for a record that cannot be read, which the processor has set aside. */
  static @Nullable StationRecord decode(byte @Nullable [] value) {
    try {
      return value == null ? null : StationRecordSerde.fromBytes(value);
    } catch (org.apache.kafka.common.errors.SerializationException e) {
      return null;
    }
  }

  long periodOf(long nanos) {
    return nanos - Math.floorMod(nanos, periodNanos);
  }

  private void epoch(Station station, long nanos, ConsumerRecord<String, byte[]> at, long now) {
    long from = periodOf(nanos);
    Entry entry = station.periods.get(from);
    if (entry == null) {
      List<byte[]> preamble = List.copyOf(station.description.values());
      long millis = at.timestamp();
      entry =
          new Entry(
              new StoredSpan(
                  at.key(), from, at.partition(), station.nextOffset, 0, preamble, millis, 0));
      station.periods.put(from, entry);
    }
    entry.span = entry.span.extendedTo(at.offset(), at.timestamp());
    entry.touchedMillis = now;
    entry.reported = false;
    long stepMillis = Math.abs(nanos - station.latestNanos) / 1_000_000;
    station.stepMillis = Math.min(LONGEST_INTERVAL_MILLIS, stepMillis);
    station.latestNanos = nanos;
    station.nextOffset = at.offset() + 1;
  }

  /** The finished periods that have had an epoch since they were last {@link #reported}. */
  synchronized List<StoredSpan> finished(long nowMillis) {
    long nowNanos = LeapSeconds.BUILT_IN.toGps(Instant.ofEpochMilli(nowMillis)).nanos();
    List<StoredSpan> finished = new ArrayList<>();
    for (Station station : stations.values()) {
      for (Entry entry : station.periods.values()) {
        long quietMillis = nowMillis - entry.touchedMillis;
        long from = entry.span.fromNanos();
        boolean left = periodOf(station.latestNanos) != from && quietMillis >= SETTLE_MILLIS;
        boolean over =
            nowNanos >= from + periodNanos
                && quietMillis >= SILENCE_MILLIS + 3 * station.stepMillis;
        if (!entry.reported && (left || over)) {
          finished.add(entry.span);
        }
      }
    }
    return finished;
  }

  synchronized void reported(StoredSpan span) {
    Map<Long, Entry> periods = Objects.requireNonNull(stations.get(span.station())).periods;
    Entry entry = periods.get(span.fromNanos());
    if (entry != null && entry.span.endOffset() == span.endOffset()) {
      entry.reported = true;
    }
    List<Entry> old =
        periods.values().stream()
            .filter(each -> each.reported)
            .sorted(Comparator.comparingLong(each -> -each.span.endOffset()))
            .skip(REPORTED_PERIODS_KEPT)
            .toList();
    periods.values().removeAll(old);
  }
}
