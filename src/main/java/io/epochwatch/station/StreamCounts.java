package io.epochwatch.station;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The decoder's counts for a period of one RTCM stream: bytes, errors, and messages by type. They
 * reach a station's status and metrics in each {@link Heartbeat}, and also appear in reports.
 *
 * @param skippedBytes bytes outside valid frames
 * @param crcErrors frames that began where one was expected and failed their CRC
 * @param skippedFrames valid frames that were dropped, for any {@link Omission}
 * @param unknownSignals MSM cells with a reserved signal id
 * @param leftOut the skipped frames by the key of their {@link Omission}; empty in records that
 *     were stored without reasons
 * @param messages valid frames by message type
 * @param notices faults of the stream that limit the checks at the end of the period, in plain
 *     words, and faults that harm rovers
 * @param rates at the end of the period; null until they are known
 */
public record StreamCounts(
    long bytes,
    long skippedBytes,
    long crcErrors,
    long skippedFrames,
    long unknownSignals,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) SortedMap<String, Long> leftOut,
    SortedMap<Integer, Long> messages,
    List<String> notices,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable StreamRates rates) {

  public static final StreamCounts NONE =
      new StreamCounts(0, 0, 0, 0, 0, new TreeMap<>(), List.of());

  public StreamCounts {
    // The JSON of a status omits this field when it is empty, so Jackson passes null.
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
        notices,
        null);
  }

  /** Adds the counts of a later period. The notices are the later one's, and so are any rates. */
  public StreamCounts plus(StreamCounts later) {

    return new StreamCounts(
        bytes + later.bytes,
        skippedBytes + later.skippedBytes,
        crcErrors + later.crcErrors,
        skippedFrames + later.skippedFrames,
        unknownSignals + later.unknownSignals,
        sum(leftOut, later.leftOut),
        sum(messages, later.messages),
        later.notices,
        later.rates != null ? later.rates : rates);
  }

  private static <K> SortedMap<K, Long> sum(SortedMap<K, Long> some, SortedMap<K, Long> more) {
    SortedMap<K, Long> sum = new TreeMap<>(some);
    more.forEach((key, count) -> sum.merge(key, count, Long::sum));
    return sum;
  }

  /** The same counts with further notices. */
  public StreamCounts withNotices(List<String> more) {
    if (more.isEmpty()) {
      return this;
    }
    List<String> all = Stream.concat(notices.stream(), more.stream()).toList();
    return plus(new StreamCounts(0, 0, 0, 0, 0, NONE.messages, all));
  }

  /** The number of valid frames that have a message type. */
  public long frames() {
    return messages.values().stream().mapToLong(Long::longValue).sum();
  }
}
