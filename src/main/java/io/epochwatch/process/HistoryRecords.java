package io.epochwatch.process;

import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.health.sky.SkyMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects the records for {@code gnss.history} that a station's engine produces while it handles
 * one input record: its health and counts for an hour and, now and then, its map of the usual
 * signal quality in each direction.
 */
final class HistoryRecords {
  /** The sky map changes slowly, and is twenty times as large as an hourly entry. */
  private static final int SKY_MAP_INTERVAL_SECONDS = 1800;

  private final String station;
  private final List<HourEntry> entries = new ArrayList<>();
  private long skyPeriod = -1;

  HistoryRecords(String station) {
    this.station = station;
  }

  /** Called before each input record, since the engine may have been replaced by a restored one. */
  void listenTo(StationEngine engine) {
    entries.clear();
    engine.hourlyAggregator().writeTo(entries);
  }

  /**
   * The new records by key. A change of health may be an obstruction, so it includes the sky map.
   */
  Map<String, byte[]> collected(StationEngine engine, boolean healthChanged) {
    if (entries.isEmpty()) {
      return Map.of();
    }
    Map<String, byte[]> records = new LinkedHashMap<>();
    for (HourEntry entry : entries) {
      records.put(HistoryWire.key(station, entry), HistoryWire.toBytes(entry));
    }
    long period = entries.get(entries.size() - 1).toSecond() / SKY_MAP_INTERVAL_SECONDS;
    if (healthChanged || period != skyPeriod) {
      SkyMap sky = engine.skyPicture();
      if (!sky.cells().isEmpty()) {
        records.put(HistoryWire.skyKey(station), HistoryWire.toBytes(sky));
        skyPeriod = period;
      }
    }
    return records;
  }
}
