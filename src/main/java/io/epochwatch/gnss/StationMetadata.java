package io.epochwatch.gnss;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A station's equipment and position, as its RTCM messages or its RINEX header declare them. Text
 * that it has not declared is empty.
 *
 * @param antennaType the IGS name with its radome, as the station spells it
 * @param position the declared antenna reference point: RTCM 1005 or 1006, or a RINEX header's
 *     marker position plus its eccentricity
 * @param eccentricity from the marker to the antenna reference point
 * @param approximate whether the position is from a RINEX header, where it may be metres off
 */
public record StationMetadata(
    String receiverType,
    String receiverFirmware,
    String receiverSerial,
    String antennaType,
    String antennaSerial,
    @Nullable Vector3 position,
    Enu eccentricity,
    boolean approximate)
    implements StationRecord {

  private static final Pattern PLACEHOLDER =
      Pattern.compile("(?i)((ADV|GPP)?NULLANTENNA|UNKNOWN|NONE)( +NONE)?");

  public static final StationMetadata UNKNOWN =
      new StationMetadata("", "", "", "", "", null, Enu.ZERO);

  /** With a position that is meant exactly, as a stream's is. */
  public StationMetadata(
      String receiverType,
      String receiverFirmware,
      String receiverSerial,
      String antennaType,
      String antennaSerial,
      @Nullable Vector3 position,
      Enu eccentricity) {
    this(
        receiverType,
        receiverFirmware,
        receiverSerial,
        antennaType,
        antennaSerial,
        position,
        eccentricity,
        false);
  }

  /** Whether the antenna's name, such as ADVNULLANTENNA, only stands in for a real one. */
  public boolean hasPlaceholderAntenna() {
    return PLACEHOLDER.matcher(antennaType).matches();
  }

  public StationMetadata withApproximate(boolean isApproximate) {
    return new StationMetadata(
        receiverType,
        receiverFirmware,
        receiverSerial,
        antennaType,
        antennaSerial,
        position,
        eccentricity,
        isApproximate);
  }

  public StationMetadata withReceiver(String type, String firmware, String serial) {
    return new StationMetadata(
        type, firmware, serial, antennaType, antennaSerial, position, eccentricity, approximate);
  }

  public StationMetadata withAntenna(String type, String serial) {
    return new StationMetadata(
        receiverType,
        receiverFirmware,
        receiverSerial,
        type,
        serial,
        position,
        eccentricity,
        approximate);
  }

  public StationMetadata withPosition(@Nullable Vector3 referencePoint, Enu fromMarker) {
    return new StationMetadata(
        receiverType,
        receiverFirmware,
        receiverSerial,
        antennaType,
        antennaSerial,
        referencePoint,
        fromMarker,
        approximate);
  }
}
