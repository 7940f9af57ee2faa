package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.state.State;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Stores the state of the coordinate check for one {@link CoordinateGroup} in the Kafka Streams
 * store: a checkpoint of its engine, and the stations' carrier phases (phase snapshots) that came
 * after it. The snapshots of two-minute windows that have been evaluated are a write-ahead log. The
 * others wait in the store, off the heap, however far one recording runs ahead of another.
 *
 * <p>A key is a letter, the group's 64-bit number, and then:
 *
 * <ul>
 *   <li>for {@code c}, the name of a piece of the checkpoint;
 *   <li>for {@code m}, a station that is waited for;
 *   <li>for {@code s}, a snapshot's 64-bit window and its station.
 * </ul>
 *
 * <p>The key {@code g} holds the {@link Header} of every group. Each value is a {@link
 * JournalValue}, whose sequence number is the window of the checkpoint or the station's last one.
 * An instance with an old local copy can miss a deletion, so the headers say which keys count.
 */
final class CoordinateJournal {
  /**
   * What is stored of a group apart from its engine and its stations.
   *
   * @param number is never used for another group
   * @param checkpointWindow the last window in the checkpoint, or zero
   * @param closedWindow the last window that was evaluated, or zero
   */
  record Header(
      long number, DataOrigin origin, boolean recorded, long checkpointWindow, long closedWindow) {
    private static final Header BLANK = new Header(0, DataOrigin.LIVE, false, 0, 0);

    private static Header transfer(State state, Header value) {
      return new Header(
          state.of(value.number),
          state.of(value.origin),
          state.of(value.recorded),
          state.of(value.checkpointWindow),
          state.of(value.closedWindow));
    }
  }

  /** The headers of all groups, and the highest number that a group has had. */
  record Headers(long lastNumber, List<Header> groups) {}

  private static final byte FORMAT = 1;
  private static final byte[] HEADERS_KEY = {'g'};
  private static final byte CHECKPOINT = 'c';
  private static final byte MEMBER = 'm';
  private static final byte SNAPSHOT = 's';
  private static final int PREFIX_BYTES = 1 + Long.BYTES;

  private final KeyValueStore<byte[], byte[]> store;
  private final long group;

  CoordinateJournal(KeyValueStore<byte[], byte[]> store, long group) {
    this.store = store;
    this.group = group;
  }

  static Headers readHeaders(KeyValueStore<byte[], byte[]> store) {
    byte[] stored = store.get(HEADERS_KEY);
    if (stored == null) {
      return new Headers(0, List.of());
    }
    JournalValue value = JournalValue.parse(stored, FORMAT);
    List<Header> groups = new ArrayList<>();
    State.restore(
        value.body(),
        state -> groups.addAll(state.list(List.of(), Header.BLANK, Header::transfer)));
    return new Headers(value.sequence(), groups);
  }

  static void writeHeaders(KeyValueStore<byte[], byte[]> store, Headers headers) {
    byte[] body = State.save(state -> state.list(headers.groups, Header.BLANK, Header::transfer));
    store.put(HEADERS_KEY, new JournalValue(FORMAT, headers.lastNumber, body).toBytes());
  }

  /** Deletes everything but the keys of these groups and the headers. */
  static void eraseOthers(KeyValueStore<byte[], byte[]> store, List<Header> kept) {
    delete(
        store,
        store.all(),
        key ->
            key.length >= PREFIX_BYTES
                && kept.stream().noneMatch(each -> each.number == ByteBuffer.wrap(key).getLong(1)));
  }

  /** Keeps a station's first snapshot of a window. */
  void addSnapshot(long window, String station, byte[] snapshot) {
    store.putIfAbsent(key(windowPrefix(window), station), value(window, snapshot));
  }

  /** One window's snapshots by station. */
  SortedMap<String, byte[]> snapshots(long window) {
    SortedMap<String, byte[]> snapshots = new TreeMap<>();
    forEach(windowPrefix(window), (station, value) -> snapshots.put(station, value.body()));
    return snapshots;
  }

  /** The windows that have snapshots. */
  SortedSet<Long> windows() {
    SortedSet<Long> windows = new TreeSet<>();
    forEach(prefix(SNAPSHOT), (rest, value) -> windows.add(value.sequence()));
    return windows;
  }

  void putMember(String station, long window) {
    store.put(key(prefix(MEMBER), station), value(window, new byte[0]));
  }

  void removeMember(String station) {
    store.delete(key(prefix(MEMBER), station));
  }

  /** Passes on each station that is waited for, with its last window. */
  void readMembers(BiConsumer<String, Long> members) {
    forEach(prefix(MEMBER), (station, value) -> members.accept(station, value.sequence()));
  }

  /** The pieces of the checkpoint that was made after this window. */
  Map<String, byte[]> checkpoint(long window) {
    Map<String, byte[]> pieces = new TreeMap<>();
    forEach(
        prefix(CHECKPOINT),
        (name, value) -> {
          if (value.sequence() == window) {
            pieces.put(name, value.body());
          }
        });
    return pieces;
  }

  /** Replaces the checkpoint, and deletes the snapshots that have gone into it. */
  void putCheckpoint(long window, Map<String, byte[]> pieces) {
    byte[] prefix = prefix(CHECKPOINT);
    delete(store, scan(prefix), key -> !pieces.containsKey(textAfter(prefix, key)));
    pieces.forEach((name, piece) -> store.put(key(prefix, name), value(window, piece)));
    delete(store, store.range(prefix(SNAPSHOT), windowPrefix(window + 1)), key -> true);
  }

  /** Removes all of the group but its header. */
  void erase() {
    for (byte letter : new byte[] {CHECKPOINT, MEMBER, SNAPSHOT}) {
      delete(store, scan(prefix(letter)), key -> true);
    }
  }

  private static void delete(
      KeyValueStore<byte[], byte[]> store,
      KeyValueIterator<byte[], byte[]> candidates,
      Predicate<byte[]> isObsolete) {
    List<byte[]> keys = new ArrayList<>();
    try (candidates) {
      candidates.forEachRemaining(entry -> keys.add(entry.key));
    }
    keys.stream().filter(isObsolete).forEach(store::delete);
  }

  private void forEach(byte[] prefix, BiConsumer<String, JournalValue> action) {
    try (KeyValueIterator<byte[], byte[]> entries = scan(prefix)) {
      entries.forEachRemaining(
          entry ->
              action.accept(textAfter(prefix, entry.key), JournalValue.parse(entry.value, FORMAT)));
    }
  }

  /** The entries under a prefix, which neither UTF-8 nor a window follows with the byte 0xff. */
  private KeyValueIterator<byte[], byte[]> scan(byte[] prefix) {
    byte[] end = Arrays.copyOf(prefix, prefix.length + 1);
    end[prefix.length] = (byte) 0xff;
    return store.range(prefix, end);
  }

  private byte[] prefix(byte letter) {
    return ByteBuffer.allocate(PREFIX_BYTES).put(letter).putLong(group).array();
  }

  private byte[] windowPrefix(long window) {
    return ByteBuffer.allocate(PREFIX_BYTES + Long.BYTES)
        .put(prefix(SNAPSHOT))
        .putLong(window)
        .array();
  }

  private static byte[] key(byte[] prefix, String name) {
    byte[] text = name.getBytes(UTF_8);
    return ByteBuffer.allocate(prefix.length + text.length).put(prefix).put(text).array();
  }

  private static String textAfter(byte[] prefix, byte[] key) {
    return new String(key, prefix.length, key.length - prefix.length, UTF_8);
  }

  private static byte[] value(long window, byte[] body) {
    return new JournalValue(FORMAT, window, body).toBytes();
  }
}
