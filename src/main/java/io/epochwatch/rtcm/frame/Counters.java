package io.epochwatch.rtcm.frame;

import io.epochwatch.station.StreamCounts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The running figures behind {@link StreamCounts}, which every stage of a decoder adds to. */
public final class Counters {
  long bytes;
  long skippedBytes;
  long crcErrors;
  public long skippedFrames;
  public long unknownSignals;

  private final Map<Integer, long[]> messages = new HashMap<>();

  public void countMessage(int type) {
    messages.computeIfAbsent(type, unused -> new long[1])[0]++;
  }

  /** Returns the figures and starts again from zero. */
  public StreamCounts take(List<String> notices) {
    SortedMap<Integer, Long> byType = new TreeMap<>();
    messages.forEach((type, count) -> byType.put(type, count[0]));
    StreamCounts counts =
        new StreamCounts(
            bytes, skippedBytes, crcErrors, skippedFrames, unknownSignals, byType, notices);
    bytes = 0;
    skippedBytes = 0;
    crcErrors = 0;
    skippedFrames = 0;
    unknownSignals = 0;
    messages.clear();
    return counts;
  }
}
