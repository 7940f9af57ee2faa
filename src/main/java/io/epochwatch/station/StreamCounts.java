package io.epochwatch.station;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a stretch of an RTCM stream held.
 *
 * @param skippedBytes bytes outside valid frames
 * @param crcErrors frames that began where one was due and failed their CRC
 * @param skippedFrames valid frames that were empty, of an unknown type, malformed or out of order
 * @param unknownSignals MSM cells with a reserved signal id
 * @param leftOut the skipped frames by the key of their {@link Omission}; records from before the
 *     reasons were kept have none
 * @param messages valid frames by message type
 * @param notices what limits the checks at the end of the stretch, in plain words
 */
public record StreamCounts(
    long bytes,
    long skippedBytes,
    long crcErrors,
    long skippedFrames,
    long unknownSignals,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) SortedMap<String, Long> leftOut,
    SortedMap<Integer, Long> messages,
    List<String> notices) {

  public static final StreamCounts NONE =
      new StreamCounts(0, 0, 0, 0, 0, new TreeMap<>(), List.of());

  public StreamCounts {
    // A status lacks the field while it is empty.
    leftOut =
        Collections.unmodifiableSortedMap(
            leftOut == null ? new TreeMap<>() : new TreeMap<>(leftOut));
    messages = Collections.unmodifiableSortedMap(new TreeMap<>(messages));
    notices = List.copyOf(notices);
  }

  /** Counts that give no reasons for their skipped frames. */
  public StreamCounts(
      long bytes,
      long skippedBytes,
      long crcErrors,
      long skippedFrames,
      long unknownSignals,
      SortedMap<Integer, Long> messages,
      List<String> notices) {
    this(
        bytes,
        skippedBytes,
        crcErrors,
        skippedFrames,
        unknownSignals,
        new TreeMap<>(),
        messages,
        notices);
  }

  /** This stretch followed by a later one. */
  public StreamCounts plus(StreamCounts later) {

    return new StreamCounts(
        bytes + later.bytes,
        skippedBytes + later.skippedBytes,
        crcErrors + later.crcErrors,
        skippedFrames + later.skippedFrames,
        unknownSignals + later.unknownSignals,
        sum(leftOut, later.leftOut),
        sum(messages, later.messages),
        later.notices);
  }

  private static <K> SortedMap<K, Long> sum(SortedMap<K, Long> some, SortedMap<K, Long> more) {
    SortedMap<K, Long> sum = new TreeMap<>(some);
    more.forEach((key, count) -> sum.merge(key, count, Long::sum));
    return sum;
  }

  /** The same counts with further notices. */
  public StreamCounts withNotices(List<String> more) {
    List<String> all = Stream.concat(notices.stream(), more.stream()).toList();
    return plus(new StreamCounts(0, 0, 0, 0, 0, NONE.messages, all));
  }

  /** The number of valid frames that have a message type. */
  public long frames() {
    return messages.values().stream().mapToLong(Long::longValue).sum();
  }
}
