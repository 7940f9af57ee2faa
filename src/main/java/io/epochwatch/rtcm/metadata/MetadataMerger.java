package io.epochwatch.rtcm.metadata;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.rtcm.frame.Frame;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Merges RTCM messages 1005 to 1008 and 1033 into one {@link StationMetadata}, without reporting
 * changes that did not happen. Each message type carries only some of the fields, and the types may
 * disagree. So an equipment message is applied only when it differs from the last of its own type,
 * and never erases fields that it cannot carry. Values that alternate are reported as a conflict
 * instead of a series of changes (see {@link RepeatedValue}).
 */
final class MetadataMerger {
  /** One message type's position has changed if it moves by more than this. */
  private static final double SAME_PLACE_METERS = 0.001;

  /** Two senders of one position may differ by this much, if one has it to the centimetre. */
  private static final double ROUNDING_METERS = 0.01;

  private final Map<Integer, RepeatedValue<StationMetadata>> equipment = new TreeMap<>();
  private final AntennaNames antennas = new AntennaNames();

  /** By message type: the last position, as it was sent. */
  private final Map<Integer, Vector3> sentPositions = new TreeMap<>();

  private final RepeatedValue<Vector3> position = new RepeatedValue<>();
  private final RepeatedValue<Enu> height = new RepeatedValue<>();
  private StationMetadata merged = StationMetadata.UNKNOWN;
  private StationMetadata reported = StationMetadata.UNKNOWN;
  private boolean positionIsZero;

  /** Takes a 1005 or 1006 at a time of the stream's data, and says whether it was well formed. */
  boolean addPosition(Frame frame, long nowMillis) {
    StationMetadata received = StationMessages.readPosition(frame);
    if (received == null) {
      return false;
    }
    Vector3 place = received.position();
    positionIsZero = place == null;
    if (place != null) {
      position.update(withoutRounding(frame.type(), place), nowMillis);
      if (frame.type() == StationMessages.POSITION_AND_HEIGHT) {
        height.update(received.eccentricity(), nowMillis);
      }
      merged =
          merged.withPosition(
              position.value(), Objects.requireNonNullElse(height.value(), Enu.ZERO));
    }
    return true;
  }

  /** Returns the position in use if the received one differs from it only by rounding. */
  private Vector3 withoutRounding(int type, Vector3 received) {
    Vector3 before = sentPositions.put(type, received);
    Vector3 current = position.value();
    boolean moved = before != null && before.minus(received).length() > SAME_PLACE_METERS;
    return current != null && !moved && current.minus(received).length() <= ROUNDING_METERS
        ? current
        : received;
  }

  /** Takes a 1007, 1008 or 1033, and says whether it was well formed. */
  boolean addEquipment(Frame frame, long nowMillis) {
    StationMetadata sent = StationMessages.readEquipment(frame);
    if (sent == null) {
      return false;
    }
    int type = frame.type();
    StationMetadata received = antennas.withoutPlaceholder(type, sent, nowMillis);
    if (!received.equals(StationMetadata.UNKNOWN)) {
      boolean isFirst = !equipment.containsKey(type);
      RepeatedValue<StationMetadata> repeated =
          equipment.computeIfAbsent(type, unused -> new RepeatedValue<>());
      boolean changed = repeated.update(received, nowMillis);
      StationMetadata latest = Objects.requireNonNull(repeated.value());
      if (merged.hasPlaceholderAntenna()
          || (changed && !(isFirst && antennas.isOutranked(type, nowMillis)))) {
        mergeAntenna(latest);
      }
      if (changed) {
        mergeReceiver(latest);
      }
    }
    applyPlaceholder(nowMillis, false);
    return true;
  }

  /** Takes a placeholder for the antenna's name if the stream gives no real one. */
  void applyPlaceholder(long nowMillis, boolean ended) {
    StationMetadata placeholder = antennas.lonePlaceholder(nowMillis, ended);
    if (placeholder != null) {
      mergeAntenna(placeholder);
    }
  }

  void addNotices(List<String> notices, long nowMillis) {
    antennas.addNotices(notices, nowMillis);
  }

  /** The description, if it has changed since it was last taken. */
  @Nullable StationMetadata takeChange() {
    position.markPublished();
    height.markPublished();
    equipment.values().forEach(RepeatedValue::markPublished);
    if (merged.equals(reported)) {
      return null;
    }
    reported = merged;
    return merged;
  }

  /**
   * Discards the changes since the last {@link #takeChange}, because they may come from a second
   * source. They apply again when they are next received. Nothing is discarded while the station
   * has no position yet.
   */
  void discardChange() {
    if (reported.position() != null) {
      merged = reported;
      equipment.clear();
    }
  }

  boolean positionIsZero() {
    return positionIsZero;
  }

  @Nullable Vector3 alternatePosition() {
    Vector3 current = position.value();
    Vector3 other = position.alternate();
    return current == null || other == null || current.minus(other).length() <= ROUNDING_METERS
        ? null
        : other;
  }

  /** Describes the conflict if two sets of equipment alternate, and is empty otherwise. */
  String equipmentConflict() {
    for (Map.Entry<Integer, RepeatedValue<StationMetadata>> type : equipment.entrySet()) {
      if (type.getValue().alternate() != null) {
        return "message " + type.getKey() + " describes two sets of equipment in turn";
      }
    }
    return "";
  }

  private void mergeAntenna(StationMetadata received) {
    String type = orElse(received.antennaType(), merged.antennaType());
    StationMetadata known = type.equals(merged.antennaType()) ? merged : received;
    merged = merged.withAntenna(type, orElse(received.antennaSerial(), known.antennaSerial()));
  }

  private void mergeReceiver(StationMetadata received) {
    String type = orElse(received.receiverType(), merged.receiverType());
    StationMetadata known = type.equals(merged.receiverType()) ? merged : received;
    merged =
        merged.withReceiver(
            type,
            orElse(received.receiverFirmware(), known.receiverFirmware()),
            orElse(received.receiverSerial(), known.receiverSerial()));
  }

  private static String orElse(String text, String fallback) {
    return text.isEmpty() ? fallback : text;
  }
}
