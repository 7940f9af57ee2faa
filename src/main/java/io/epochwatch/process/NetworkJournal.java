package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.LaterFormatException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Stores the state of the {@link NetworkEngine}, which finds faults that several stations share, in
 * the Kafka Streams store. It writes a snapshot, and a write-ahead log of the stations' 30 s
 * reports (evidence) that came after it. Unlike a {@link StationJournal}, its snapshot grows with
 * the network. So it is split into pieces, and the next one is due by the log's size instead of by
 * a count.
 *
 * <p>A key is a letter and a 32-bit index: {@code s} for the snapshot's pieces and {@code e} for
 * the log's entries. Each value is a {@link JournalValue} whose sequence number is that of the
 * snapshot. An entry's body is its time, the 16-bit length of the station's name, the name in
 * UTF-8, and the evidence.
 */
final class NetworkJournal {
  /**
   * One input of the engine.
   *
   * @param station empty for time that passed without evidence
   * @param millis when the evidence was stored, or how much time passed
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Entry(String station, long millis, byte[] evidence) {}

  private static final byte FORMAT = 1;

  private static final byte PIECE = 's';
  private static final byte ENTRY = 'e';

  /** Any broker takes a record of this size. */
  private static final int PIECE_BYTES = 500_000;

  /**
   * The log grows to this size, or to twice the snapshot's, so snapshots add at most half to the
   * bytes written.
   */
  private static final int MIN_JOURNAL_BYTES = 32_000;

  private final KeyValueStore<byte[], byte[]> store;
  private long snapshotNumber;
  private int snapshotBytes;
  private int entries;
  private long journalBytes;

  NetworkJournal(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
  }

  /**
   * Reads the snapshot, if there is one, and then each later entry.
   *
   * @throws LaterFormatException if a later release has stored it
   */
  void read(Consumer<byte[]> snapshot, Consumer<Entry> later) {
    ByteArrayOutputStream pieces = new ByteArrayOutputStream();
    JournalValue value;
    for (int index = 0; (value = get(key(PIECE, index))) != null; index++) {
      snapshotNumber = value.sequence();
      pieces.writeBytes(value.body());
    }
    snapshotBytes = pieces.size();
    if (snapshotBytes > 0) {
      snapshot.accept(pieces.toByteArray());
    }
    while ((value = get(key(ENTRY, entries))) != null && value.sequence() == snapshotNumber) {
      entries++;
      journalBytes += value.body().length;
      later.accept(entry(value.body()));
    }
  }

  boolean isSnapshotDue() {
    return journalBytes >= Math.max(MIN_JOURNAL_BYTES, 2L * snapshotBytes);
  }

  void add(Entry entry) {
    byte[] name = entry.station.getBytes(UTF_8);
    byte[] body =
        ByteBuffer.allocate(Long.BYTES + Short.BYTES + name.length + entry.evidence.length)
            .putLong(entry.millis)
            .putShort((short) name.length)
            .put(name)
            .put(entry.evidence)
            .array();
    put(key(ENTRY, entries++), body);
    journalBytes += body.length;
  }

  /** Stores a snapshot in place of all that is there. */
  void replace(byte[] snapshot) {
    snapshotNumber++;
    int index = 0;
    for (int from = 0; from < snapshot.length; from += PIECE_BYTES) {
      int length = Math.min(PIECE_BYTES, snapshot.length - from);
      put(key(PIECE, index++), Arrays.copyOfRange(snapshot, from, from + length));
    }
    deleteFrom(PIECE, index);
    // The next log will overwrite about as many keys as this one used, so only those far beyond are
    // deleted.
    deleteFrom(ENTRY, 2 * entries);
    snapshotBytes = snapshot.length;
    entries = 0;
    journalBytes = 0;
  }

  /**
   * As {@link #replace}, but also deletes every entry, since damaged ones may have any sequence
   * number.
   */
  void startAfresh(byte[] snapshot) {
    entries = 0;
    replace(snapshot);
  }

  private void deleteFrom(byte letter, int first) {
    for (int index = first; store.get(key(letter, index)) != null; index++) {
      store.delete(key(letter, index));
    }
  }

  private static byte[] key(byte letter, int index) {
    return ByteBuffer.allocate(1 + Integer.BYTES).put(letter).putInt(index).array();
  }

  private void put(byte[] key, byte[] body) {
    store.put(key, new JournalValue(FORMAT, snapshotNumber, body).toBytes());
  }

  private @Nullable JournalValue get(byte[] key) {
    byte[] stored = store.get(key);
    return stored == null ? null : JournalValue.parse(stored, FORMAT);
  }

  private static Entry entry(byte[] body) {
    ByteBuffer in = ByteBuffer.wrap(body);
    long millis = in.getLong();
    byte[] name = new byte[in.getShort()];
    in.get(name);
    return new Entry(
        new String(name, UTF_8), millis, Arrays.copyOfRange(body, in.position(), body.length));
  }
}
