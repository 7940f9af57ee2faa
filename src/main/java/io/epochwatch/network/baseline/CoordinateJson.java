package io.epochwatch.network.baseline;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.baseline.CoordinateSolution.BaselineVector;
import io.epochwatch.network.baseline.CoordinateSolution.Measured;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.text.Decimals;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a station's measured position and its verdict ({@link CoordinateSolution}) as JSON, for
 * the topic {@code gnss.coordinates} and the JSON report.
 */
public final class CoordinateJson {
  /** The value of {@code type}. */
  public static final String TYPE = "coordinates";

  /** Tenths of a millimetre. */
  private static final int METER_DECIMALS = 4;

  private static final int DEGREE_DECIMALS = 9;

  private CoordinateJson() {}

  /** One line of UTF-8, without its line end. */
  public static byte[] toBytes(CoordinateSolution solution) {
    return EventJson.line(
        json -> {
          json.writeStringField("type", TYPE);
          json.writeStringField("station", solution.station());
          json.writeStringField("realm", solution.origin().key());
          writeFields(json, solution);
        });
  }

  /**
   * The fields that the topic and the report share. Those from {@code marker} on are absent if
   * nothing was measured.
   */
  public static void writeFields(JsonGenerator json, CoordinateSolution solution)
      throws IOException {
    json.writeStringField("time", solution.utc().toString());
    json.writeStringField("gpsTime", solution.time().toString());
    json.writeStringField("verdict", solution.verdict().key());
    json.writeStringField("reason", solution.outcome().key());
    json.writeStringField("text", solution.text());
    json.writeStringField("stated", solution.stated().key());
    Measured measured = solution.measured();
    if (measured == null) {
      return;
    }
    writePosition(json, "marker", measured.marker());
    writePosition(json, "referencePoint", measured.referencePoint());
    writeEnu(json, "offsetMeters", measured.offset());
    writeEnu(json, "sigmaMeters", measured.sigma());
    writeEnu(json, "toleranceMeters", measured.tolerance());
    Decimals.number(json, "hours", measured.hours(), 2);
    json.writeBooleanField("antennaModelled", measured.antennaModelled());
    writeNames(json, "references", measured.references());
    writeNames(json, "heightReferences", measured.heightReferences());
  }

  private static void writeNames(JsonGenerator json, String field, List<String> names)
      throws IOException {
    json.writeArrayFieldStart(field);
    for (String name : names) {
      json.writeString(name);
    }
    json.writeEndArray();
  }

  /** One element of the report's list of baselines. */
  public static void writeBaseline(JsonGenerator json, BaselineVector baseline) throws IOException {
    json.writeStartObject();
    json.writeStringField("from", baseline.from());
    json.writeStringField("to", baseline.to());
    writeVector(json, "vectorMeters", baseline.vector());
    Decimals.number(json, "lengthMeters", baseline.vector().length(), METER_DECIMALS);
    writeEnu(json, "sigmaMeters", baseline.sigma());
    Decimals.number(json, "hours", baseline.hours(), 2);
    json.writeBooleanField("antennaModelled", baseline.antennaModelled());
    json.writeEndObject();
  }

  private static void writePosition(JsonGenerator json, String name, Vector3 position)
      throws IOException {
    Geodetic place = Geodetic.of(position);
    json.writeObjectFieldStart(name);
    writeVector(json, "ecefMeters", position);
    Decimals.number(json, "latitude", place.latitudeDegrees(), DEGREE_DECIMALS);
    Decimals.number(json, "longitude", place.longitudeDegrees(), DEGREE_DECIMALS);
    Decimals.number(json, "heightMeters", place.heightMeters(), METER_DECIMALS);
    json.writeEndObject();
  }

  private static void writeVector(JsonGenerator json, String name, Vector3 vector)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (double meters : new double[] {vector.x(), vector.y(), vector.z()}) {
      json.writeNumber(Decimals.brief(meters, METER_DECIMALS));
    }
    json.writeEndArray();
  }

  private static void writeEnu(JsonGenerator json, String name, @Nullable Enu meters)
      throws IOException {
    if (meters != null) {
      json.writeObjectFieldStart(name);
      Decimals.number(json, "east", meters.east(), METER_DECIMALS);
      Decimals.number(json, "north", meters.north(), METER_DECIMALS);
      Decimals.number(json, "up", meters.up(), METER_DECIMALS);
      json.writeEndObject();
    }
  }
}
