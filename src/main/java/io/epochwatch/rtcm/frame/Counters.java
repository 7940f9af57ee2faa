package io.epochwatch.rtcm.frame;

import io.epochwatch.station.Omission;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.station.StreamRates;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The mutable counters of one RTCM decoder: bytes, CRC errors, messages by type, and dropped frames
 * by reason. Every stage of the decoder adds to them, and {@link #take} turns them into an
 * immutable {@link StreamCounts}.
 */
public final class Counters {
  long bytes;
  long skippedBytes;
  long crcErrors;
  private final long[] leftOut = new long[Omission.values().length];
  public long unknownSignals;

  private final Map<Integer, long[]> messages = new HashMap<>();

  public void countMessage(int type) {
    messages.computeIfAbsent(type, unused -> new long[1])[0]++;
  }

  public void leaveOut(Omission reason, int frames) {
    leftOut[reason.ordinal()] += frames;
  }

  /** Returns the figures and starts again from zero. */
  public StreamCounts take(List<String> notices, @Nullable StreamRates rates) {
    SortedMap<Integer, Long> byType = new TreeMap<>();
    messages.forEach((type, count) -> byType.put(type, count[0]));
    SortedMap<String, Long> byReason = new TreeMap<>();
    for (Omission reason : Omission.values()) {
      if (leftOut[reason.ordinal()] > 0) {
        byReason.put(reason.key(), leftOut[reason.ordinal()]);
      }
    }
    long skippedFrames = Arrays.stream(leftOut).sum();
    StreamCounts counts =
        new StreamCounts(
            bytes,
            skippedBytes,
            crcErrors,
            skippedFrames,
            unknownSignals,
            byReason,
            byType,
            notices,
            rates);
    bytes = 0;
    skippedBytes = 0;
    crcErrors = 0;
    Arrays.fill(leftOut, 0);
    unknownSignals = 0;
    messages.clear();
    return counts;
  }
}
