package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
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
 * One station's stored state: a snapshot of its engine, and the records that have come since. Each
 * record costs one put, which is a snapshot only now and then.
 *
 * <p>A key is the station's name in UTF-8, a zero byte and a 16-bit slot. Slot 0 has the snapshot
 * and slot n the n-th record after it. A value is a format byte, the 64-bit number of its record
 * and the snapshot or record. Slots left over from before the snapshot have the wrong number. The
 * highest slots hold the {@link Note}s.
 *
 * <p>In format 1 a record is as it came from Kafka. Format 2 is an epoch in the {@link
 * EpochDeltaCodec} that starts at the snapshot.
 */
final class StationJournal {
  /** What is stored beside the engine's state, to outlive it. */
  enum Note {
    SETTINGS(0xffff),
    METADATA(0xfffe),
    /** A {@link PublishedHealth}. */
    VERDICT(0xfffd),
    /** The holder of the station's {@code Fence}. */
    TENURE(0xfffc);

    private final int slot;

    Note(int slot) {
      this.slot = slot;
    }
  }

  /** Weighs the bytes of snapshots against the time to replay a journal. */
  static final int RECORDS_PER_SNAPSHOT = 240;

  private static final int LAST_RECORD_SLOT = 0xff00;
  private static final int LAST_SLOT = 0xffff;
  private static final byte PLAIN = 1;
  private static final byte CHAINED = 2;
  private static final int HEAD_BYTES = 1 + Long.BYTES;

  private final KeyValueStore<byte[], byte[]> store;
  private final byte[] station;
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
    byte[] first = store.get(key(0));
    snapshotNumber = first == null ? 0 : numberOf(first);
    number = snapshotNumber;
    if (first != null) {
      snapshot.accept(body(first));
    }
    for (byte[] next; (next = store.get(nextKey())) != null && numberOf(next) == number + 1; ) {
      number++;
      records.accept(next[0] == CHAINED ? epochs.unpack(body(next)) : plainRecord(body(next)));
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
    store.put(
        key,
        record instanceof Epoch epoch && EpochDeltaCodec.takes(epoch)
            ? value(CHAINED, number, epochs.pack(epoch))
            : value(PLAIN, number, bytes));
  }

  /** Stores the state after the next record, in place of that record. */
  void addSnapshot(byte[] snapshot) {
    snapshotNumber = ++number;
    epochs = new EpochDeltaCodec();
    store.put(key(0), value(PLAIN, number, snapshot));
  }

  /** Null if there is none, or if it is damaged. */
  byte @Nullable [] note(Note note) {
    byte[] value = store.get(key(note.slot));
    if (value == null) {
      return null;
    }
    refuseLaterFormat(value);
    return isDamaged(value) ? null : body(value);
  }

  /** Stores a note, unless it says what is there. */
  void keep(Note note, byte[] body) {
    if (!Arrays.equals(note(note), body)) {
      store.put(key(note.slot), value(PLAIN, 0, body));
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

  private static byte[] value(byte format, long number, byte[] body) {
    return ByteBuffer.allocate(HEAD_BYTES + body.length)
        .put(format)
        .putLong(number)
        .put(body)
        .array();
  }

  private static long numberOf(byte[] value) {
    refuseLaterFormat(value);
    if (isDamaged(value)) {
      throw new BadInputException("the stored state is damaged");
    }
    return ByteBuffer.wrap(value).getLong(1);
  }

  private static boolean isDamaged(byte[] value) {
    return value.length < HEAD_BYTES || value[0] < PLAIN;
  }

  private static void refuseLaterFormat(byte[] value) {
    int format = value.length == 0 ? 0 : value[0] & 0xff;
    if (format > CHAINED) {
      throw new LaterFormatException(
          "the journal has format " + format + "; this release reads up to " + CHAINED);
    }
  }

  private static byte[] body(byte[] value) {
    return Arrays.copyOfRange(value, HEAD_BYTES, value.length);
  }
}
