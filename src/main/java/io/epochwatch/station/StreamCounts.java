package io.epochwatch.station;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a stretch of an RTCM stream held.
 *
 * @param skippedBytes bytes outside valid frames
 * @param crcErrors frames that began where one was due and failed their CRC
 * @param skippedFrames valid frames that were empty, of an unknown type, malformed or out of order
 * @param unknownSignals MSM cells with a reserved signal id
 * @param messages valid frames by message type
 * @param notices what limits the checks at the end of the stretch, in plain words
 */
public record StreamCounts(
    long bytes,
    long skippedBytes,
    long crcErrors,
    long skippedFrames,
    long unknownSignals,
    SortedMap<Integer, Long> messages,
    List<String> notices) {

  public static final StreamCounts NONE =
      new StreamCounts(0, 0, 0, 0, 0, new TreeMap<>(), List.of());

  public StreamCounts {
    messages = Collections.unmodifiableSortedMap(new TreeMap<>(messages));
    notices = List.copyOf(notices);
  }

  /** This stretch followed by a later one. */
  public StreamCounts plus(StreamCounts later) {
    SortedMap<Integer, Long> sum = new TreeMap<>(messages);
    later.messages.forEach((type, count) -> sum.merge(type, count, Long::sum));
    return new StreamCounts(
        bytes + later.bytes,
        skippedBytes + later.skippedBytes,
        crcErrors + later.crcErrors,
        skippedFrames + later.skippedFrames,
        unknownSignals + later.unknownSignals,
        sum,
        later.notices);
  }

  /** The number of valid frames that have a message type. */
  public long frames() {
    return messages.values().stream().mapToLong(Long::longValue).sum();
  }
}
