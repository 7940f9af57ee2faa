package io.epochwatch.rtcm.metadata;

import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.text.Text;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Settles disagreements about the antenna between RTCM messages 1007, 1008 and 1033. Relays often
 * add a 1008 with a placeholder such as ADVNULLANTENNA, because some rovers wait for that message.
 * A placeholder is therefore the station's antenna only while no message gives a real name.
 */
final class AntennaNames {
  /** A name counts as still being sent for this long, or for three of its intervals. */
  private static final long MEMORY_MILLIS = Millis.MINUTE;

  /** The last antenna of one source, and when that source was heard. */
  private static final class Source {
    final MessageInterval interval = new MessageInterval();
    StationMetadata antenna = StationMetadata.UNKNOWN;
    int type;

    void received(int messageType, StationMetadata content, long nowMillis) {
      interval.received(nowMillis);
      type = messageType;
      antenna = content;
    }

    boolean isCurrent(long nowMillis) {
      return interval.wasReceived()
          && interval.silentMillis(nowMillis)
              <= Math.max(MEMORY_MILLIS, 3 * interval.usualMillis());
    }

    String name() {
      return antenna.antennaType().replaceAll(" +", " ");
    }
  }

  /** The real names, by message type. */
  private final Map<Integer, Source> real = new TreeMap<>();

  private final Source placeholder = new Source();

  /** Notes a message, and returns it without its antenna if that is a placeholder. */
  StationMetadata withoutPlaceholder(int type, StationMetadata received, long nowMillis) {
    String name = received.antennaType();
    if (received.hasPlaceholderAntenna()) {
      placeholder.received(type, received, nowMillis);
      return received.withAntenna("", "");
    }
    if (!name.isEmpty()) {
      real.computeIfAbsent(type, unused -> new Source()).received(type, received, nowMillis);
    }
    return received;
  }

  /** Whether a higher message type currently gives another real name than this type does. */
  boolean isOutranked(int type, long nowMillis) {
    Source own = real.get(type);
    return own != null
        && real.values().stream()
            .anyMatch(
                other ->
                    other.type > type
                        && other.isCurrent(nowMillis)
                        && !other.name().equals(own.name()));
  }

  /**
   * Returns the placeholder if it is all that the stream says, and otherwise null. At the start of
   * a stream it waits for a real name, unless the data has ended.
   */
  @Nullable StationMetadata lonePlaceholder(long nowMillis, boolean ended) {
    if (!placeholder.isCurrent(nowMillis) || (nowMillis < MEMORY_MILLIS && !ended)) {
      return null;
    }
    for (Source source : real.values()) {
      if (source.isCurrent(nowMillis)) {
        return null;
      }
    }
    return placeholder.antenna;
  }

  /** Adds a notice if two names keep coming. One name that follows another is only a change. */
  void addNotices(List<String> notices, long nowMillis) {
    Source best = null;
    for (Source source : real.values()) {
      best = source.isCurrent(nowMillis) ? source : best;
    }
    if (best == null) {
      return;
    }
    Source other = placeholder.isCurrent(nowMillis) ? placeholder : null;
    for (Source source : real.values()) {
      other = source.isCurrent(nowMillis) && !source.name().equals(best.name()) ? source : other;
    }
    if (other != null) {
      notices.add(
          ("message %d names the antenna %s, but message %d names %s, so rovers may apply the wrong"
                  + " phase centre: look for a relay or caster that adds its own message")
              .formatted(
                  other.type, Text.excerpt(other.name()), best.type, Text.excerpt(best.name())));
    }
  }
}
