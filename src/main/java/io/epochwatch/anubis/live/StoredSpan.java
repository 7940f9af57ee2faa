package io.epochwatch.anubis.live;

import java.util.List;

/**
 * Where one station's records of one period lie in the topic.
 *
 * @param preamble the settings, metadata and ephemerides that held as the period began
 * @param firstMillis when its first epoch was written to the topic, in Unix milliseconds
 * @param lastMillis likewise its last
 */
record StoredSpan(
    String station,
    long fromNanos,
    int partition,
    long firstOffset,
    long endOffset,
    List<byte[]> preamble,
    long firstMillis,
    long lastMillis) {

  StoredSpan extendedTo(long offset, long millis) {
    return new StoredSpan(
        station, fromNanos, partition, firstOffset, offset + 1, preamble, firstMillis, millis);
  }
}
