package io.epochwatch.qc.count.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.measure.metadata.MetadataComparison;
import io.epochwatch.qc.measure.metadata.MetadataComparison.Verdict;
import io.epochwatch.qc.measure.position.ExpectedPosition;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Decimals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the operator expects a station to send, each value with the outcome of its comparison. It is
 * the field {@code expected} of a {@link StationStatus}, and of a station in a JSON report. A value
 * that is not expected is null, and absent from the JSON. A {@code verdict} is {@code same}, {@code
 * different} or {@code not_sent}.
 *
 * @param notes the differences that are no problem, and what could not be compared
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ExpectedStatus(
    @Nullable ReferencePoint position,
    @Nullable AntennaHeight antennaHeight,
    @Nullable EquipmentName antenna,
    @Nullable EquipmentName receiver,
    List<String> notes) {

  /**
   * The expected antenna reference point, which is the marker plus the antenna height.
   *
   * @param offsetMeters from it to the declared one
   */
  public record ReferencePoint(
      String verdict,
      Vector3 ecefMeters,
      double latitudeDegrees,
      double longitudeDegrees,
      double heightMeters,
      @Nullable Enu offsetMeters) {}

  /** The expected height of the antenna above the marker. */
  public record AntennaHeight(String verdict, double meters) {}

  /** The expected type of the antenna or the receiver. */
  public record EquipmentName(String verdict, String type) {}

  /** Null if nothing is expected and there is nothing to note. */
  public static @Nullable ExpectedStatus of(StationSettings settings, StationMetadata declared) {
    Expectation expected = settings.expected();
    MetadataComparison comparison = new MetadataComparison(settings, declared);
    if (expected.isEmpty() && (settings.position() == null || comparison.notes().isEmpty())) {
      return null;
    }
    Vector3 point = ExpectedPosition.referencePoint(expected, declared);
    Enu eccentricity = expected.eccentricity();
    return new ExpectedStatus(
        point == null ? null : referencePoint(point, comparison),
        eccentricity == null
            ? null
            : new AntennaHeight(comparison.antennaHeight().key(), round(eccentricity.up())),
        name(comparison.antenna(), expected.antennaType()),
        name(comparison.receiver(), expected.receiverType()),
        comparison.notes());
  }

  private static ReferencePoint referencePoint(Vector3 point, MetadataComparison comparison) {
    Geodetic place = Geodetic.of(point);
    Enu offset = comparison.positionOffset();
    return new ReferencePoint(
        comparison.position().key(),
        new Vector3(round(point.x()), round(point.y()), round(point.z())),
        Decimals.round(place.latitudeDegrees(), 9),
        Decimals.round(place.longitudeDegrees(), 9),
        round(place.heightMeters()),
        offset == null
            ? null
            : new Enu(round(offset.east()), round(offset.north()), round(offset.up())));
  }

  private static @Nullable EquipmentName name(Verdict verdict, String type) {
    return type.isEmpty() ? null : new EquipmentName(verdict.key(), type);
  }

  /** To the tenth of a millimetre that RTCM carries. */
  private static double round(double meters) {
    return Decimals.round(meters, 4);
  }
}
