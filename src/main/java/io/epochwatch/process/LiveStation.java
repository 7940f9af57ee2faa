package io.epochwatch.process;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.StationRecordSerde;
import io.epochwatch.kafka.StatusSerde;
import io.epochwatch.kafka.Topic;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.station.Heartbeat;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A station's engine on the heap, kept in step with its {@link Journal}. */
final class LiveStation {
  /** What one record has led to. Nothing of it is stored or sent yet. */
  @SuppressWarnings("ArrayRecordComponent")
  record Outcome(List<byte[]> events, byte @Nullable [] status, byte @Nullable [] snapshot) {}

  private final String name;
  private final Journal journal;
  private final List<Event> events = new ArrayList<>();
  private StationEngine engine;

  LiveStation(String name, Journal journal) {
    this.name = name;
    this.journal = journal;
    engine = new StationEngine(name, events::add);
  }

  Journal journal() {
    return journal;
  }

  StationEngine engine() {
    return engine;
  }

  /** Brings the engine to where the store stands. The events of those records are already out. */
  void load() {
    engine = new StationEngine(name, events::add);
    journal.read(
        snapshot -> engine = StationEngine.restore(name, snapshot, events::add),
        record -> engine.accept(StationRecordSerde.fromBytes(record)));
  }

  /** Starts with a new engine, which is told only what the operator and the station have said. */
  void restart() {
    StationEngine old = engine;
    engine = new StationEngine(name, events::add);
    engine.accept(old.settings());
    engine.accept(old.metadata());
    journal.addSnapshot(engine.snapshot());
  }

  /** Runs the engine. After a failure, {@link #load} undoes whatever the record did. */
  Outcome check(StationRecord record) {
    events.clear();
    engine.accept(record);
    boolean newStatus = record instanceof Heartbeat;
    List<byte[]> json = new ArrayList<>(events.size());
    for (Event event : events) {
      json.add(EventJson.toBytes(event));
      newStatus |= event.finding() instanceof HealthChange;
    }
    byte[] snapshot = journal.isSnapshotDue() ? engine.snapshot() : null;
    if (snapshot != null && snapshot.length > Topic.MAX_STATE_BYTES) {
      throw new IllegalStateException("the state has grown to " + snapshot.length + " bytes");
    }
    return new Outcome(json, newStatus ? StatusSerde.toBytes(engine.status()) : null, snapshot);
  }
}
