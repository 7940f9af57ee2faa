package io.epochwatch.station;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How often a stream's messages come now. Times are those of the data, so a recording that is read
 * at full speed has the rates of its live stream.
 *
 * @param bitsPerSecond of the valid RTCM frames
 * @param intervalSeconds by message type. A type is absent until it has come twice, and once it has
 *     stopped
 */
public record StreamRates(long bitsPerSecond, SortedMap<Integer, Double> intervalSeconds) {

  public StreamRates {
    intervalSeconds = Collections.unmodifiableSortedMap(new TreeMap<>(intervalSeconds));
  }
}
