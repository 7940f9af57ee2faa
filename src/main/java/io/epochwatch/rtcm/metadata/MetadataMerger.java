package io.epochwatch.rtcm.metadata;

import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.rtcm.frame.Frame;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Merges 1005 to 1008 and 1033 into one description of the station. A message counts only when it
 * differs from the last of its own type, and never erases what it cannot carry, so types that take
 * turns, or disagree, do not look like a station that keeps changing.
 */
public final class MetadataMerger {
  private final Map<Integer, StationMetadata> lastByType = new HashMap<>();
  private StationMetadata merged = StationMetadata.UNKNOWN;
  private StationMetadata reported = StationMetadata.UNKNOWN;

  /** Takes a 1005 or 1006, and says whether it was well formed. */
  public boolean addPosition(Frame frame) {
    StationMetadata said = StationMessages.readPosition(frame);
    if (said != null && isNews(frame, said) && said.position() != null) {
      boolean hasHeight = frame.type() == StationMessages.POSITION_AND_HEIGHT;
      merged = merged.withPosition(said.position(), (hasHeight ? said : merged).eccentricity());
    }
    return said != null;
  }

  /** Takes a 1007, 1008 or 1033, and says whether it was well formed. */
  public boolean addEquipment(Frame frame) {
    StationMetadata said = StationMessages.readEquipment(frame);
    if (said != null && isNews(frame, said)) {
      mergeAntenna(said);
      mergeReceiver(said);
    }
    return said != null;
  }

  /** The description, if it has changed since it was last taken. */
  public @Nullable StationMetadata takeChange() {
    if (merged.equals(reported)) {
      return null;
    }
    reported = merged;
    return merged;
  }

  private boolean isNews(Frame frame, StationMetadata said) {
    return !said.equals(lastByType.put(frame.type(), said));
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
