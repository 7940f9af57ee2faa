package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.station.Retirement;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Lists the stations of one partition that were removed from the configuration, and erases their
 * stored state after a grace period in which they may return. Time is taken from the records, so a
 * lagging processor never erases a station whose return it has yet to read.
 *
 * <p>A key is the byte 0xff, which UTF-8 never contains, and the station's name. A value is a
 * format byte and the time of the retirement in Unix milliseconds. For a station that has returned,
 * it is the format byte alone.
 */
final class RetiredStations {
  private static final byte MARK = (byte) 0xff;
  private static final byte FORMAT = 1;
  private static final int VALUE_BYTES = 1 + Long.BYTES;
  private static final long SWEEP_MILLIS = Duration.ofHours(1).toMillis();

  private final KeyValueStore<byte[], byte[]> store;
  private long sweptMillis;

  RetiredStations(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
  }

  void add(String station, long nowMillis) {
    store.put(
        key(station), ByteBuffer.allocate(VALUE_BYTES).put(FORMAT).putLong(nowMillis).array());
  }

  /** Takes a station off the list, if it is there. Its journal goes if its time is up. */
  void remove(String station, long nowMillis) {
    byte[] value = store.get(key(station));
    if (value != null && isOver(value, nowMillis)) {
      new StationJournal(store, station).erase();
      store.delete(key(station));
    } else if (value != null && value.length == VALUE_BYTES) {
      // Overwrite instead of deleting. An instance with an old local copy would miss a tombstone
      // that has been compacted away, and would then erase the station.
      store.put(key(station), new byte[] {FORMAT});
    }
  }

  /** Erases the stations whose time is up. Most calls return at once. */
  void sweep(long nowMillis) {
    if (Math.abs(nowMillis - sweptMillis) < SWEEP_MILLIS) {
      return;
    }
    sweptMillis = nowMillis;
    List<String> over = new ArrayList<>();
    try (KeyValueIterator<byte[], byte[]> all =
        store.range(new byte[] {MARK}, new byte[] {MARK, MARK})) {
      all.forEachRemaining(
          entry -> {
            if (isOver(entry.value, nowMillis)) {
              over.add(new String(entry.key, 1, entry.key.length - 1, UTF_8));
            }
          });
    }
    over.forEach(station -> remove(station, nowMillis));
  }

  /** An entry that this release cannot read erases nothing. */
  private static boolean isOver(byte[] value, long nowMillis) {
    return value.length == VALUE_BYTES
        && value[0] == FORMAT
        && Retirement.isFinal(ByteBuffer.wrap(value).getLong(1), nowMillis);
  }

  private static byte[] key(String station) {
    byte[] name = station.getBytes(UTF_8);
    return ByteBuffer.allocate(1 + name.length).put(MARK).put(name).array();
  }
}
