package io.epochwatch.process;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.IngesterFence;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.process.StationJournal.Note;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Keyed;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A station's engine on the heap, kept in step with its {@link StationJournal}. */
final class JournaledEngine {
  /** What one record has led to. Nothing of it is stored or sent yet. */
  @SuppressWarnings("ArrayRecordComponent")
  record Outcome(
      List<byte[]> events,
      Map<String, byte[]> history,
      byte @Nullable [] evidence,
      byte @Nullable [] status,
      byte @Nullable [] snapshot,
      @Nullable PublishedHealth verdict) {}

  private final String name;
  private final StationJournal journal;
  private final List<Event> events = new ArrayList<>();
  private final HistoryRecords history;
  private StationEngine engine;
  private IngesterFence fence = new IngesterFence(IngesterFence.NOBODY);
  private @Nullable PublishedHealth published;

  /** Whether the engine has been loaded or replaced since the last record. */
  private boolean reloaded;

  // What the journal's notes hold; null until the first record has been stored.
  private @Nullable StationSettings notedSettings;
  private @Nullable StationMetadata notedMetadata;

  JournaledEngine(String name, StationJournal journal) {
    this.name = name;
    this.journal = journal;
    history = new HistoryRecords(name);
    engine = new StationEngine(name, events::add);
  }

  StationJournal journal() {
    return journal;
  }

  StationEngine engine() {
    return engine;
  }

  /**
   * Reads the notes that say who writes the station, and what its consumers were told.
   *
   * @param earlier is asked where the journal has no verdict, and may not know either
   */
  void open(Function<String, @Nullable PublishedHealth> earlier) {
    byte[] tenure = journal.note(Note.TENURE);
    if (tenure != null && tenure.length == Long.BYTES) {
      fence = new IngesterFence(ByteBuffer.wrap(tenure).getLong());
    }
    published = read(Note.VERDICT, PublishedHealth::fromBytes);
    if (published == null && journal.isStored()) {
      published = earlier.apply(name);
    }
  }

  /**
   * Brings the engine to where the store stands. The events of those records are already out.
   *
   * @throws LaterFormatException if a later release has stored any of it
   */
  void load() {
    engine = new StationEngine(name, events::add);
    reloaded = true;
    journal.read(
        snapshot -> engine = StationEngine.restore(name, snapshot, events::add),
        record -> engine.accept(record));
    if (journal.isEmpty()
        && (journal.note(Note.SETTINGS) != null || journal.note(Note.METADATA) != null)) {
      journal.clear();
      restart();
    }
  }

  /** Starts with a new engine, which is told only what the operator and the station have said. */
  void restart() {
    StationEngine old = engine;
    engine = new StationEngine(name, events::add);
    reloaded = true;
    engine.accept(
        Objects.<StationRecord>requireNonNullElse(
            read(Note.SETTINGS, StationJournal::plainRecord), old.settings()));
    engine.accept(
        Objects.<StationRecord>requireNonNullElse(
            read(Note.METADATA, StationJournal::plainRecord), old.metadata()));
    journal.addSnapshot(engine.snapshot());
  }

  /** Whether a record comes from the ingester that has the station. */
  boolean admits(Headers headers, StationRecord record, long storedMillis) {
    long before = fence.holder();
    boolean admitted = fence.admits(headers, record, storedMillis);
    if (fence.holder() != before) {
      journal.keep(Note.TENURE, ByteBuffer.allocate(Long.BYTES).putLong(fence.holder()).array());
    }
    return admitted;
  }

  /** Runs the engine. After a failure, {@link #load} undoes whatever the record did. */
  Outcome check(StationRecord record) {
    events.clear();
    history.listenTo(engine);
    if (reloaded) {
      publishChangedVerdict();
    }
    engine.accept(record);
    boolean newVerdict = false;
    long verdictMillis = 0;
    List<byte[]> json = new ArrayList<>(events.size());
    for (Event event : events) {
      json.add(EventJson.toBytes(event));
      if (event.finding() instanceof HealthChange) {
        newVerdict = true;
        verdictMillis = event.time().toEpochMilli();
      }
    }
    boolean retires = record instanceof Heartbeat beat && beat.state() == LinkState.RETIRED;
    // A snapshot that a later engine goes on from needs no replay, days after the last record.
    byte[] snapshot = journal.isSnapshotDue() || retires ? engine.snapshot() : null;
    if (snapshot != null && snapshot.length > Topic.MAX_STATE_BYTES) {
      throw new IllegalStateException("the state has grown to " + snapshot.length + " bytes");
    }
    StationStatus status = newVerdict || record instanceof Heartbeat ? engine.status() : null;
    Evidence evidence = engine.evidence();
    return new Outcome(
        json,
        history.since(engine, newVerdict),
        evidence == null ? null : evidence.toBytes(),
        status == null ? null : StatusSerde.toBytes(status),
        snapshot,
        status != null && newVerdict ? PublishedHealth.of(status, verdictMillis) : null);
  }

  /** Stores what a record has led to. */
  void store(StationRecord record, byte[] bytes, Outcome outcome) {
    if (outcome.snapshot() == null) {
      journal.addRecord(record, bytes);
    } else {
      journal.addSnapshot(outcome.snapshot());
    }
    if (outcome.verdict() != null || reloaded) {
      published = Objects.requireNonNullElseGet(outcome.verdict(), this::presentVerdict);
      journal.keep(Note.VERDICT, published.toBytes());
    }
    reloaded = false;
    if (!engine.settings().equals(notedSettings)) {
      journal.keep(Note.SETTINGS, StationRecordSerde.toBytes(engine.settings()));
    }
    if (!engine.metadata().equals(notedMetadata)) {
      journal.keep(Note.METADATA, StationRecordSerde.toBytes(engine.metadata()));
    }
    // Also where they are equal: the same object needs no comparing at the next record.
    notedSettings = engine.settings();
    notedMetadata = engine.metadata();
  }

  /** A newer engine can judge the journal's records otherwise, and a new one knows nothing. */
  private void publishChangedVerdict() {
    PublishedHealth now = presentVerdict();
    if (published != null && !published.saysTheSameAs(now)) {
      HealthState previous = Keyed.find(HealthState.class, published.state());
      engine.restateVerdict(
          Instant.ofEpochMilli(now.millis()),
          Objects.requireNonNullElse(previous, HealthState.WARMING_UP));
    }
  }

  private PublishedHealth presentVerdict() {
    return PublishedHealth.of(engine.status(), published == null ? 0 : published.millis());
  }

  /** Null if the note is missing or damaged. */
  private <T> @Nullable T read(Note note, Function<byte[], T> decode) {
    byte[] bytes = journal.note(note);
    try {
      return bytes == null ? null : decode.apply(bytes);
    } catch (LaterFormatException e) {
      throw e;
    } catch (BadInputException | SerializationException damaged) {
      return null;
    }
  }
}
