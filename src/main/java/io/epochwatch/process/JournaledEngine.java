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
import io.epochwatch.qc.phase.PhaseSnapshot;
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
import java.util.function.IntSupplier;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one station's quality checks ({@link StationEngine}) on the heap, and in step with the
 * snapshot and write-ahead log ({@link StationJournal}) from which they are restored after a
 * failure. Handling a record has two steps: {@link #check} runs the engine, and {@link #store}
 * writes the journal. If the engine fails in between, {@link #load} goes back to the stored state.
 */
final class JournaledEngine {
  /** The outputs of one record. None of them has been stored or sent yet. */
  @SuppressWarnings("ArrayRecordComponent")
  record Outcome(
      List<byte[]> events,
      Map<String, byte[]> history,
      byte @Nullable [] evidence,
      byte @Nullable [] phases,
      byte @Nullable [] status,
      byte @Nullable [] snapshot,
      @Nullable PublishedHealth health) {}

  private final String name;
  private final StationJournal journal;
  private final List<Event> events = new ArrayList<>();
  private final HistoryRecords history;
  private final StatusSchedule statuses;
  private StationEngine engine;
  private IngesterFence fence = new IngesterFence(IngesterFence.NOBODY);
  private @Nullable PublishedHealth published;

  /** Whether the engine has been loaded or replaced since the last record. */
  private boolean reloaded;

  // What the journal's notes hold; null until the first record has been stored.
  private @Nullable StationSettings notedSettings;
  private @Nullable StationMetadata notedMetadata;

  JournaledEngine(String name, StationJournal journal, IntSupplier stationCount) {
    this.name = name;
    statuses = new StatusSchedule(name, stationCount);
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
   * Reads the journal's notes: the fencing token of the station's ingester, and the last published
   * health.
   *
   * @param legacyHealth supplies that health for a journal of format 1, or null if it is unknown
   */
  void open(Function<String, @Nullable PublishedHealth> legacyHealth) {
    byte[] fencingToken = journal.note(Note.FENCING_TOKEN);
    if (fencingToken != null && fencingToken.length == Long.BYTES) {
      fence = new IngesterFence(ByteBuffer.wrap(fencingToken).getLong());
    }
    published = read(Note.HEALTH, PublishedHealth::fromBytes);
    if (published == null && journal.isStored()) {
      published = legacyHealth.apply(name);
    }
  }

  /**
   * Restores the snapshot and replays the later records. Their events were already sent, and are
   * dropped.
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

  /** Replaces the engine with a new one, which keeps only the station's settings and metadata. */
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

  /** Whether a record comes from the ingester that currently owns the station. */
  boolean admits(Headers headers, StationRecord record, long storedMillis) {
    long before = fence.holder();
    boolean admitted = fence.admits(headers, record, storedMillis);
    if (fence.holder() != before) {
      journal.keep(
          Note.FENCING_TOKEN, ByteBuffer.allocate(Long.BYTES).putLong(fence.holder()).array());
    }
    return admitted;
  }

  /** Runs the engine. After a failure, {@link #load} undoes whatever the record did. */
  Outcome check(StationRecord record) {
    events.clear();
    history.listenTo(engine);
    if (reloaded) {
      publishHealthIfChanged();
    }
    engine.accept(record);
    boolean healthChanged = false;
    long changeMillis = 0;
    List<byte[]> json = new ArrayList<>(events.size());
    for (Event event : events) {
      json.add(EventJson.toBytes(event));
      if (event.finding() instanceof HealthChange) {
        healthChanged = true;
        changeMillis = event.time().toEpochMilli();
      }
    }
    boolean retires = record instanceof Heartbeat beat && beat.state() == LinkState.RETIRED;
    // A retired station may return days later under a newer release, so store a snapshot that needs
    // no replay.
    byte[] snapshot = journal.isSnapshotDue() || retires ? engine.snapshot() : null;
    if (snapshot != null && snapshot.length > Topic.MAX_STATE_BYTES) {
      throw new IllegalStateException("the state has grown to " + snapshot.length + " bytes");
    }
    boolean isStatusDue = record instanceof Heartbeat beat && statuses.isDueAt(beat);
    StationStatus status = healthChanged || isStatusDue ? engine.status() : null;
    Evidence evidence = engine.evidence();
    PhaseSnapshot phases = engine.phaseSnapshot();
    return new Outcome(
        json,
        history.collected(engine, healthChanged),
        evidence == null ? null : evidence.toBytes(),
        phases == null ? null : phases.toBytes(),
        status == null ? null : StatusSerde.toBytes(status),
        snapshot,
        status != null && healthChanged ? PublishedHealth.of(status, changeMillis) : null);
  }

  /** Writes the record, or the snapshot that replaces it, to the journal, and updates the notes. */
  void store(StationRecord record, byte[] bytes, Outcome outcome) {
    if (outcome.snapshot() == null) {
      journal.addRecord(record, bytes);
    } else {
      journal.addSnapshot(outcome.snapshot());
    }
    if (outcome.health() != null || reloaded) {
      published = Objects.requireNonNullElseGet(outcome.health(), this::presentHealth);
      journal.keep(Note.HEALTH, published.toBytes());
    }
    reloaded = false;
    if (!engine.settings().equals(notedSettings)) {
      journal.keep(Note.SETTINGS, StationRecordSerde.toBytes(engine.settings()));
    }
    if (!engine.metadata().equals(notedMetadata)) {
      journal.keep(Note.METADATA, StationRecordSerde.toBytes(engine.metadata()));
    }
    // Assigned even if equal, so that the next comparison is one of identical objects and costs
    // nothing.
    notedSettings = engine.settings();
    notedMetadata = engine.metadata();
  }

  /**
   * Publishes a health event if the loaded engine disagrees with the last published one. That
   * happens when a new release judges the replayed records differently, and after a restart with
   * empty state.
   */
  private void publishHealthIfChanged() {
    PublishedHealth now = presentHealth();
    if (published != null && !published.isSameAs(now)) {
      HealthState previous = Keyed.find(HealthState.class, published.state());
      engine.restateHealth(
          Instant.ofEpochMilli(now.millis()),
          Objects.requireNonNullElse(previous, HealthState.WARMING_UP));
    }
  }

  private PublishedHealth presentHealth() {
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
