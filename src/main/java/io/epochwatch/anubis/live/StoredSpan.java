package io.epochwatch.anubis.live;

import java.util.List;

/**
 * The range of offsets in the epochs topic that holds one station's records for one hour or day.
 * The periodic reports read this range to produce that period's report.
 *
 * @param fromNanos the start of the period, in GPS time
 * @param preamble the encoded settings, metadata and ephemerides that were current when the period
 *     began
 * @param firstMillis the Kafka timestamp of its first epoch
 * @param lastMillis the Kafka timestamp of its last epoch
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
