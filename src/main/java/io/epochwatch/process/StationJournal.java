package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.wire.EpochDeltaCodec;
import io.epochwatch.kafka.wire.LaterRecordException;
import io.epochwatch.kafka.wire.StationRecordSerde;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Stores one station's state in the Kafka Streams store as a snapshot and a write-ahead log: a
 * snapshot of the engine every {@link #RECORDS_PER_SNAPSHOT} records, and the records that came
 * after it. Writing the whole state for each epoch would be many times larger.
 *
 * <p>A key is the station's name in UTF-8, a zero byte and a 16-bit slot. Slot 0 holds the
 * snapshot, slot n the n-th record after it, and the highest slots the {@link Note}s. Each value is
 * a {@link JournalValue} whose sequence number counts the station's records. Its format is 1 for a
 * snapshot or a record as it came from Kafka, and 2 for an epoch coded by {@link EpochDeltaCodec}
 * as its differences from the epoch before.
 */
final class StationJournal {
  /**
   * Small values that are stored apart from the snapshot, so that they survive if it is discarded.
   */
  enum Note {
    SETTINGS(0xffff),
    METADATA(0xfffe),
    /** A {@link PublishedHealth}. */
    HEALTH(0xfffd),
    /** The fencing token of the ingester that owns the station. */
    FENCING_TOKEN(0xfffc);

    private final int slot;

    Note(int slot) {
      this.slot = slot;
    }
  }

  /** A larger number writes fewer snapshots, but makes each restore replay more records. */
  static final int RECORDS_PER_SNAPSHOT = 360;

  private static final int LAST_RECORD_SLOT = 0xff00;
  private static final int LAST_SLOT = 0xffff;
  private static final byte PLAIN = 1;
  private static final byte DELTA_CODED = 2;

  private final KeyValueStore<byte[], byte[]> store;
  private final byte[] station;

  /**
   * Shifts this station's snapshots by a hash of its name, so that stations do not all save at
   * once.
   */
  private final int stagger;

  private long snapshotNumber;
  private long number;
  private EpochDeltaCodec epochs = new EpochDeltaCodec();

  StationJournal(KeyValueStore<byte[], byte[]> store, String station) {
    this.store = store;
    this.station = station.getBytes(UTF_8);
    stagger = Math.floorMod((station.hashCode() * 0x9E3779B1) >> 8, RECORDS_PER_SNAPSHOT);
  }

  /** Reads the snapshot, if there is one, and then each later record. */
  void read(Consumer<byte[]> snapshot, Consumer<StationRecord> records) {
    epochs = new EpochDeltaCodec();
    JournalValue first = get(key(0));
    snapshotNumber = first == null ? 0 : first.sequence();
    number = snapshotNumber;
    if (first != null) {
      snapshot.accept(first.body());
    }
    for (JournalValue next; (next = get(nextKey())) != null && next.sequence() == number + 1; ) {
      number++;
      records.accept(
          next.format() == DELTA_CODED ? epochs.unpack(next.body()) : plainRecord(next.body()));
    }
  }

  /** Whether the store has a snapshot or a record of the station. It need not have been read. */
  boolean isStored() {
    return store.get(key(0)) != null || store.get(key(1)) != null;
  }

  boolean isEmpty() {
    return number == 0;
  }

  boolean isSnapshotDue() {
    return (number + 1 + stagger) % RECORDS_PER_SNAPSHOT == 0;
  }

  /** Stores the next record, which Kafka had as these bytes. */
  void addRecord(StationRecord record, byte[] bytes) {
    byte[] key = nextKey();
    number++;
    if (record instanceof Epoch epoch && EpochDeltaCodec.takes(epoch)) {
      put(key, DELTA_CODED, number, epochs.pack(epoch));
    } else {
      put(key, PLAIN, number, bytes);
    }
  }

  /** Stores the state after the next record, in place of that record. */
  void addSnapshot(byte[] snapshot) {
    snapshotNumber = ++number;
    epochs = new EpochDeltaCodec();
    put(key(0), PLAIN, number, snapshot);
  }

  /** Null if there is none, or if it is damaged. */
  byte @Nullable [] note(Note note) {
    byte[] stored = store.get(key(note.slot));
    JournalValue value = stored == null ? null : JournalValue.parseOrNull(stored, DELTA_CODED);
    return value == null ? null : value.body();
  }

  /** Stores a note if it differs from the stored one. */
  void keep(Note note, byte[] body) {
    if (!Arrays.equals(note(note), body)) {
      put(key(note.slot), PLAIN, 0, body);
    }
  }

  /** Removes the snapshot and the records, and returns the values that they had. */
  List<byte[]> clear() {
    return removeUpTo(LAST_RECORD_SLOT);
  }

  /** Removes all of the station from the store. */
  void erase() {
    removeUpTo(LAST_SLOT);
  }

  /** Reads the body of a note or a record that is stored as Kafka had it. */
  static StationRecord plainRecord(byte[] bytes) {
    try {
      return StationRecordSerde.fromBytes(bytes);
    } catch (LaterRecordException e) {
      throw new LaterFormatException(String.valueOf(e.getMessage()));
    }
  }

  private List<byte[]> removeUpTo(int lastSlot) {
    List<KeyValue<byte[], byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<byte[], byte[]> all = store.range(key(0), key(lastSlot))) {
      all.forEachRemaining(entries::add);
    }
    entries.removeIf(entry -> entry.key.length != station.length + 3);
    entries.forEach(entry -> store.delete(entry.key));
    number = 0;
    snapshotNumber = 0;
    epochs = new EpochDeltaCodec();
    return entries.stream().map(entry -> entry.value).toList();
  }

  private byte[] nextKey() {
    return key((int) (number + 1 - snapshotNumber));
  }

  private byte[] key(int slot) {
    return ByteBuffer.allocate(station.length + 3)
        .put(station)
        .put((byte) 0)
        .putShort((short) slot)
        .array();
  }

  private void put(byte[] key, int format, long sequence, byte[] body) {
    store.put(key, new JournalValue(format, sequence, body).toBytes());
  }

  private @Nullable JournalValue get(byte[] key) {
    byte[] stored = store.get(key);
    return stored == null ? null : JournalValue.parse(stored, DELTA_CODED);
  }
}
