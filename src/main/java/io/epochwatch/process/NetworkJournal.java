package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.LaterFormatException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The network engine's stored state: a snapshot, and what it has been given since.
 *
 * <p>A key is a letter and a 32-bit place: {@code s} for the pieces of the snapshot, {@code e} for
 * the entries after it. A value begins with a format byte and the 64-bit number of its snapshot, so
 * an entry left over from an earlier one is known. An entry goes on with its time, the 16-bit
 * length of its station's name, that name in UTF-8, and the evidence.
 */
final class NetworkJournal {
  /**
   * What the engine was given.
   *
   * @param station empty for time that passed without evidence
   * @param millis when the evidence was stored, or how much time passed
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Entry(String station, long millis, byte[] evidence) {}

  private static final byte FORMAT = 1;
  private static final int HEAD_BYTES = 1 + Long.BYTES;
  private static final byte PIECE = 's';
  private static final byte ENTRY = 'e';

  /** Any broker takes a record of this size. */
  private static final int PIECE_BYTES = 500_000;

  /** The journal grows to this, or to twice the snapshot, so snapshots add half at most. */
  private static final int LEAST_JOURNAL_BYTES = 32_000;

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
    byte[] value;
    for (int place = 0; (value = store.get(key(PIECE, place))) != null; place++) {
      snapshotNumber = numberOf(value);
      pieces.write(value, HEAD_BYTES, value.length - HEAD_BYTES);
    }
    snapshotBytes = pieces.size();
    if (snapshotBytes > 0) {
      snapshot.accept(pieces.toByteArray());
    }
    while ((value = store.get(key(ENTRY, entries))) != null && numberOf(value) == snapshotNumber) {
      entries++;
      journalBytes += value.length;
      later.accept(entry(value));
    }
  }

  boolean isSnapshotDue() {
    return journalBytes >= Math.max(LEAST_JOURNAL_BYTES, 2L * snapshotBytes);
  }

  void add(Entry entry) {
    byte[] name = entry.station.getBytes(UTF_8);
    byte[] value =
        value(Long.BYTES + Short.BYTES + name.length + entry.evidence.length)
            .putLong(entry.millis)
            .putShort((short) name.length)
            .put(name)
            .put(entry.evidence)
            .array();
    store.put(key(ENTRY, entries++), value);
    journalBytes += value.length;
  }

  /** Stores a snapshot in place of all that is there. */
  void replace(byte[] snapshot) {
    snapshotNumber++;
    int place = 0;
    for (int from = 0; from < snapshot.length; from += PIECE_BYTES) {
      int length = Math.min(PIECE_BYTES, snapshot.length - from);
      store.put(key(PIECE, place++), value(length).put(snapshot, from, length).array());
    }
    deleteFrom(PIECE, place);
    // The next journal overwrites about as many places as this one filled.
    deleteFrom(ENTRY, 2 * entries);
    snapshotBytes = snapshot.length;
    entries = 0;
    journalBytes = 0;
  }

  /** As {@link #replace}, where the number of what is there cannot be trusted. */
  void startAfresh(byte[] snapshot) {
    entries = 0;
    replace(snapshot);
  }

  private void deleteFrom(byte letter, int first) {
    for (int place = first; store.get(key(letter, place)) != null; place++) {
      store.delete(key(letter, place));
    }
  }

  private static byte[] key(byte letter, int place) {
    return ByteBuffer.allocate(1 + Integer.BYTES).put(letter).putInt(place).array();
  }

  private ByteBuffer value(int bodyBytes) {
    return ByteBuffer.allocate(HEAD_BYTES + bodyBytes).put(FORMAT).putLong(snapshotNumber);
  }

  private static long numberOf(byte[] value) {
    if (value.length > 0 && value[0] > FORMAT) {
      throw new LaterFormatException(
          "the network's journal has format " + value[0] + "; this release reads up to " + FORMAT);
    }
    if (value.length < HEAD_BYTES || value[0] != FORMAT) {
      throw new BadInputException("the network's journal is damaged");
    }
    return ByteBuffer.wrap(value).getLong(1);
  }

  private static Entry entry(byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value).position(HEAD_BYTES);
    long millis = in.getLong();
    byte[] name = new byte[in.getShort()];
    in.get(name);
    return new Entry(
        new String(name, UTF_8), millis, Arrays.copyOfRange(value, in.position(), value.length));
  }
}
