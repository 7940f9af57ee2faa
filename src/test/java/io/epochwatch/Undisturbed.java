package io.epochwatch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.station.Heartbeat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * The reference for the fault tests: the events and statuses of in-memory engines that are given
 * the same records and are never killed or restored.
 */
public final class Undisturbed implements BiConsumer<String, StationRecord> {
  private final Map<String, StationEngine> engines = new HashMap<>();
  private final Map<String, List<String>> events = new TreeMap<>();
  private final Map<String, String> statuses = new TreeMap<>();

  public static Undisturbed over(Committed committed) {
    Undisturbed undisturbed = new Undisturbed();
    committed.records(undisturbed);
    return undisturbed;
  }

  @Override
  public void accept(String station, StationRecord record) {
    StationEngine engine =
        engines.computeIfAbsent(station, name -> new StationEngine(name, this::keep));
    engine.accept(record);
    if (record instanceof Heartbeat) {
      statuses.put(station, new String(StatusSerde.toBytes(engine.status()), UTF_8));
    }
  }

  /** Each station's events in order, as JSON. */
  public Map<String, List<String>> events() {
    return events;
  }

  /** Each station's status at its last heartbeat, as JSON. */
  public Map<String, String> statuses() {
    return statuses;
  }

  private void keep(Event event) {
    Committed.add(events, event.station(), new String(EventJson.toBytes(event), UTF_8));
  }
}
