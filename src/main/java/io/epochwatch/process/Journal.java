package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One station's stored state: a snapshot of its engine, and the records that have come since. Each
 * record costs one put, which is a snapshot only now and then.
 *
 * <p>A key is the station's name in UTF-8, a zero byte and a 16-bit slot. Slot 0 has the snapshot
 * and slot n the n-th record after it. A value is a format byte, the 64-bit number of its record
 * and the snapshot or record. Slots left over from before the snapshot have the wrong number.
 */
final class Journal {
  /** Weighs the bytes of snapshots against the time to replay a journal. */
  static final int RECORDS_PER_SNAPSHOT = 120;

  private static final byte FORMAT = 1;
  private static final int HEAD_BYTES = 1 + Long.BYTES;

  private final KeyValueStore<byte[], byte[]> store;
  private final byte[] station;
  private final int stagger;
  private long snapshotNumber;
  private long number;

  Journal(KeyValueStore<byte[], byte[]> store, String station) {
    this.store = store;
    this.station = station.getBytes(UTF_8);
    stagger = Math.floorMod((station.hashCode() * 0x9E3779B1) >> 8, RECORDS_PER_SNAPSHOT);
  }

  /** Reads the snapshot, if there is one, and then each later record. */
  void read(Consumer<byte[]> snapshot, Consumer<byte[]> records) {
    byte[] first = store.get(key(0));
    snapshotNumber = first == null ? 0 : numberOf(first);
    number = snapshotNumber;
    if (first != null) {
      snapshot.accept(body(first));
    }
    for (byte[] next; (next = store.get(nextKey())) != null && numberOf(next) == number + 1; ) {
      number++;
      records.accept(body(next));
    }
  }

  boolean isEmpty() {
    return number == 0;
  }

  boolean isSnapshotDue() {
    return (number + 1 + stagger) % RECORDS_PER_SNAPSHOT == 0;
  }

  /** Stores the next record. */
  void addRecord(byte[] record) {
    store.put(nextKey(), value(++number, record));
  }

  /** Stores the state after the next record, in place of that record. */
  void addSnapshot(byte[] snapshot) {
    snapshotNumber = ++number;
    store.put(key(0), value(number, snapshot));
  }

  /** Removes all of the station from the store, and returns the values that it had. */
  List<byte[]> clear() {
    List<KeyValue<byte[], byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<byte[], byte[]> all = store.range(key(0), key(0xffff))) {
      all.forEachRemaining(entries::add);
    }
    entries.removeIf(entry -> entry.key.length != station.length + 3);
    entries.forEach(entry -> store.delete(entry.key));
    number = 0;
    snapshotNumber = 0;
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

  private static byte[] value(long number, byte[] body) {
    return ByteBuffer.allocate(HEAD_BYTES + body.length)
        .put(FORMAT)
        .putLong(number)
        .put(body)
        .array();
  }

  private static long numberOf(byte[] value) {
    if (value.length < HEAD_BYTES || value[0] != FORMAT) {
      throw new BadInputException("the stored state is damaged or from a later release");
    }
    return ByteBuffer.wrap(value).getLong(1);
  }

  private static byte[] body(byte[] value) {
    return Arrays.copyOfRange(value, HEAD_BYTES, value.length);
  }
}
