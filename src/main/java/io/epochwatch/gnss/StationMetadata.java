package io.epochwatch.gnss;

import org.jspecify.annotations.Nullable;

/**
 * All that a station has said about itself so far. Text that it has not given is empty.
 *
 * @param antennaType the IGS name with its radome, as the station spells it
 * @param position the declared antenna reference point: RTCM 1005 or 1006, or a RINEX header's
 *     marker position plus its eccentricity
 * @param eccentricity from the marker to the antenna reference point
 */
public record StationMetadata(
    String receiverType,
    String receiverFirmware,
    String receiverSerial,
    String antennaType,
    String antennaSerial,
    @Nullable Vector3 position,
    Enu eccentricity)
    implements StationRecord {

  public static final StationMetadata UNKNOWN =
      new StationMetadata("", "", "", "", "", null, Enu.ZERO);

  public StationMetadata withReceiver(String type, String firmware, String serial) {
    return new StationMetadata(
        type, firmware, serial, antennaType, antennaSerial, position, eccentricity);
  }

  public StationMetadata withAntenna(String type, String serial) {
    return new StationMetadata(
        receiverType, receiverFirmware, receiverSerial, type, serial, position, eccentricity);
  }

  public StationMetadata withPosition(@Nullable Vector3 referencePoint, Enu fromMarker) {
    return new StationMetadata(
        receiverType,
        receiverFirmware,
        receiverSerial,
        antennaType,
        antennaSerial,
        referencePoint,
        fromMarker);
  }
}
