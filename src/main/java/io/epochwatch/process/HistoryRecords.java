package io.epochwatch.process;

import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.health.sky.SkyMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers what one record of a station adds to the history topic. */
final class HistoryRecords {
  /** The sky memory changes slowly, and is twenty times as large as an entry. */
  private static final int SKY_SECONDS = 1800;

  private final String station;
  private final List<HourEntry> entries = new ArrayList<>();
  private long skyPeriod = -1;

  HistoryRecords(String station) {
    this.station = station;
  }

  /** Comes before each record. The engine may be another than last time. */
  void listenTo(StationEngine engine) {
    entries.clear();
    engine.logbook().writeTo(entries);
  }

  /**
   * The values by their keys. A change of health may be an obstruction, so the sky goes with it.
   */
  Map<String, byte[]> since(StationEngine engine, boolean hasNewVerdict) {
    if (entries.isEmpty()) {
      return Map.of();
    }
    Map<String, byte[]> records = new LinkedHashMap<>();
    for (HourEntry entry : entries) {
      records.put(HistoryWire.key(station, entry), HistoryWire.toBytes(entry));
    }
    long period = entries.get(entries.size() - 1).toSecond() / SKY_SECONDS;
    if (hasNewVerdict || period != skyPeriod) {
      SkyMap sky = engine.skyPicture();
      if (!sky.cells().isEmpty()) {
        records.put(HistoryWire.skyKey(station), HistoryWire.toBytes(sky));
        skyPeriod = period;
      }
    }
    return records;
  }
}
