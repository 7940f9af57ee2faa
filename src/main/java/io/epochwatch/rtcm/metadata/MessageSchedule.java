package io.epochwatch.rtcm.metadata;

import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.station.StreamRates;
import io.epochwatch.text.Text;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Measures a stream's bit rate and the interval of each message type, and writes the notices about
 * messages that a rover waits for: those that are missing, come seldom or have stopped. Times are
 * on the data clock of {@link StationMessageTracker}.
 */
final class MessageSchedule {
  /** Few stations send their position or their equipment less often. */
  private static final long USUAL_WAIT_MILLIS = Millis.MINUTE;

  /** A rover has no solution until the position comes. Most stations send it every 1 to 30 s. */
  private static final long LONGEST_POSITION_WAIT_MILLIS = 30 * Millis.SECOND;

  /** Allows for a message that slips into the next epoch. */
  private static final double INTERVAL_TOLERANCE = 1.1;

  /** The bit rate is the mean over this time, which holds most periodic messages. */
  private static final long RATE_MILLIS = 30 * Millis.SECOND;

  /** Far more than any real stream has. It bounds the size of a heartbeat. */
  private static final int MAX_TYPES = 100;

  private static final List<Integer> POSITIONS =
      List.of(StationMessages.POSITION, StationMessages.POSITION_AND_HEIGHT);
  private static final List<Integer> ANTENNAS =
      List.of(
          StationMessages.ANTENNA, StationMessages.ANTENNA_AND_SERIAL, StationMessages.EQUIPMENT);

  /** A rover takes the GLONASS biases from 1230, or looks them up by the receiver in 1033. */
  private static final List<Integer> BIASES =
      List.of(StationMessages.GLONASS_BIASES, StationMessages.EQUIPMENT);

  private final Map<Integer, MessageInterval> types = new TreeMap<>();
  private long periodStartMillis;
  private long periodBytes;
  private long bitsPerSecond;

  void add(Frame frame, long nowMillis) {
    // Bytes before the clock's first step belong to no measured time.
    if (nowMillis - periodStartMillis > RATE_MILLIS) {
      bitsPerSecond = periodBitsPerSecond(nowMillis);
      periodStartMillis = nowMillis;
      periodBytes = 0;
    }
    periodBytes += nowMillis > 0 ? frame.length() : 0;
    int type = frame.type();
    if (type != Frame.NO_TYPE && (types.size() < MAX_TYPES || types.containsKey(type))) {
      types.computeIfAbsent(type, unused -> new MessageInterval()).received(nowMillis);
    }
  }

  private long periodBitsPerSecond(long nowMillis) {
    long millis = nowMillis - periodStartMillis;
    return millis == 0 ? 0 : Byte.SIZE * periodBytes * Millis.SECOND / millis;
  }

  /** Returns null until the data has lasted for a step of its clock. */
  @Nullable StreamRates rates(long nowMillis) {
    if (nowMillis == 0) {
      return null;
    }
    SortedMap<Integer, Double> intervals = new TreeMap<>();
    types.forEach(
        (type, interval) -> {
          if (interval.usualMillis() > 0 && !interval.hasStopped(nowMillis)) {
            intervals.put(type, interval.usualMillis() / 1e3);
          }
        });
    return new StreamRates(
        bitsPerSecond > 0 ? bitsPerSecond : periodBitsPerSecond(nowMillis), intervals);
  }

  void addNotices(List<String> notices, boolean hasGlonass, long nowMillis) {
    types.forEach(
        (type, interval) -> {
          if ((ANTENNAS.contains(type) || BIASES.contains(type))
              && interval.isKnown()
              && interval.hasStopped(nowMillis)) {
            notices.add(
                "message %d came every %s and has stopped"
                    .formatted(type, Text.duration(interval.usualMillis() / 1e3)));
          }
        });
    if (nowMillis < USUAL_WAIT_MILLIS) {
      return;
    }
    if (lacks(POSITIONS)) {
      notices.add(
          "the stream gives no position, without which no rover can use it: send 1005 or 1006");
    }
    if (lacks(ANTENNAS)) {
      notices.add(
          "the stream names no antenna: some Trimble rovers wait for message 1008, and no rover can"
              + " correct for the antenna's phase centre. Send 1008 and 1033");
    }
    noteIfRare(notices, "the position", POSITIONS, LONGEST_POSITION_WAIT_MILLIS);
    noteIfRare(notices, "the antenna's name", ANTENNAS, USUAL_WAIT_MILLIS);
    if (hasGlonass && lacks(BIASES)) {
      notices.add(
          "the stream has neither 1230 nor 1033, without which u-blox rovers and others cannot fix"
              + " GLONASS ambiguities: send 1230");
    } else if (hasGlonass) {
      noteIfRare(notices, "the GLONASS bias", BIASES, USUAL_WAIT_MILLIS);
    }
  }

  private boolean lacks(List<Integer> alternatives) {
    return alternatives.stream().noneMatch(types::containsKey);
  }

  /** Adds a notice if even the most frequent of the alternative types comes too seldom. */
  private void noteIfRare(
      List<String> notices, String content, List<Integer> alternatives, long limitMillis) {
    long shortestMillis = Long.MAX_VALUE;
    int shortestType = Frame.NO_TYPE;
    for (int type : alternatives) {
      MessageInterval interval = types.get(type);
      long millis = interval == null ? 0 : interval.usualMillis();
      if (millis > 0 && millis < shortestMillis) {
        shortestMillis = millis;
        shortestType = type;
      }
    }
    if (shortestType != Frame.NO_TYPE && shortestMillis > INTERVAL_TOLERANCE * limitMillis) {
      notices.add(
          "%s (message %d) comes only every %s, and a rover that connects may wait that long for it: send it every 10 s"
              .formatted(content, shortestType, Text.duration(shortestMillis / 1e3)));
    }
  }
}
