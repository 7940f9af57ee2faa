package io.epochwatch.rtcm.metadata;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.rtcm.frame.Frame;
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

  private final Map<Integer, RepeatedValue<StationMetadata>> equipment = new TreeMap<>();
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
      position.update(place, nowMillis);
      if (frame.type() == StationMessages.POSITION_AND_HEIGHT) {
        height.update(received.eccentricity(), nowMillis);
      }
      merged =
          merged.withPosition(
              position.value(), Objects.requireNonNullElse(height.value(), Enu.ZERO));
    }
    return true;
  }

  /** Takes a 1007, 1008 or 1033, and says whether it was well formed. */
  boolean addEquipment(Frame frame, long nowMillis) {
    StationMetadata received = StationMessages.readEquipment(frame);
    if (received != null && !received.equals(StationMetadata.UNKNOWN)) {
      RepeatedValue<StationMetadata> repeated =
          equipment.computeIfAbsent(frame.type(), type -> new RepeatedValue<>());
      if (repeated.update(received, nowMillis)) {
        StationMetadata latest = Objects.requireNonNull(repeated.value());
        mergeAntenna(latest);
        mergeReceiver(latest);
      }
    }
    return received != null;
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
    return position.alternate();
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
