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
 * Merges 1005 to 1008 and 1033 into one description of the station. A message about equipment
 * counts only when it differs from the last of its own type, and never erases what it cannot carry.
 * So types that take turns, or disagree, do not look like a station that keeps changing. Nor do
 * values that take turns: they are kept as rivals.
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
    StationMetadata said = StationMessages.readPosition(frame);
    if (said == null) {
      return false;
    }
    Vector3 place = said.position();
    positionIsZero = place == null;
    if (place != null) {
      position.say(place, nowMillis);
      if (frame.type() == StationMessages.POSITION_AND_HEIGHT) {
        height.say(said.eccentricity(), nowMillis);
      }
      merged =
          merged.withPosition(
              position.value(), Objects.requireNonNullElse(height.value(), Enu.ZERO));
    }
    return true;
  }

  /** Takes a 1007, 1008 or 1033, and says whether it was well formed. */
  boolean addEquipment(Frame frame, long nowMillis) {
    StationMetadata said = StationMessages.readEquipment(frame);
    if (said != null && !said.equals(StationMetadata.UNKNOWN)) {
      RepeatedValue<StationMetadata> statement =
          equipment.computeIfAbsent(frame.type(), type -> new RepeatedValue<>());
      if (statement.say(said, nowMillis)) {
        StationMetadata news = Objects.requireNonNull(statement.value());
        mergeAntenna(news);
        mergeReceiver(news);
      }
    }
    return said != null;
  }

  /** The description, if it has changed since it was last taken. */
  @Nullable StationMetadata takeChange() {
    position.establish();
    height.establish();
    equipment.values().forEach(RepeatedValue::establish);
    if (merged.equals(reported)) {
      return null;
    }
    reported = merged;
    return merged;
  }

  /**
   * Takes back what has been said since the last description, because it may be another source's
   * word. It counts again when it is next said. A station that has no position yet takes any.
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

  @Nullable Vector3 rivalPosition() {
    return position.rival();
  }

  /** In words, if two descriptions of the equipment take turns; else empty. */
  String rivalEquipment() {
    for (Map.Entry<Integer, RepeatedValue<StationMetadata>> type : equipment.entrySet()) {
      if (type.getValue().rival() != null) {
        return "message " + type.getKey() + " describes two sets of equipment in turn";
      }
    }
    return "";
  }

  private void mergeAntenna(StationMetadata said) {
    String type = orElse(said.antennaType(), merged.antennaType());
    StationMetadata known = type.equals(merged.antennaType()) ? merged : said;
    merged = merged.withAntenna(type, orElse(said.antennaSerial(), known.antennaSerial()));
  }

  private void mergeReceiver(StationMetadata said) {
    String type = orElse(said.receiverType(), merged.receiverType());
    StationMetadata known = type.equals(merged.receiverType()) ? merged : said;
    merged =
        merged.withReceiver(
            type,
            orElse(said.receiverFirmware(), known.receiverFirmware()),
            orElse(said.receiverSerial(), known.receiverSerial()));
  }

  private static String orElse(String text, String fallback) {
    return text.isEmpty() ? fallback : text;
  }
}
