package io.epochwatch.report;

import static io.epochwatch.text.Decimals.number;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.qc.count.status.ExpectedStatus;
import io.epochwatch.qc.count.status.ExpectedStatus.AntennaHeight;
import io.epochwatch.qc.count.status.ExpectedStatus.EquipmentName;
import io.epochwatch.qc.count.status.ExpectedStatus.ReferencePoint;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.station.Expectation;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes, for a report, what a station was expected to declare and whether it does at the end of
 * its data. The JSON has the same fields as in a station's status.
 */
final class ExpectedValues {
  /** A plain "same" would be read as a verdict on the coordinates, which may both be wrong. */
  private static final String SAME_POSITION = "the station declares the same";

  private ExpectedValues() {}

  /**
   * Such as "position (0.05 m off), antenna TRM59800.00 NONE (same)"; empty if nothing is expected.
   */
  static String describe(StationReport report) {
    ExpectedStatus expected = ExpectedStatus.of(report.settings(), report.metadata());
    if (expected == null) {
      return "";
    }
    List<String> parts = new ArrayList<>();
    ReferencePoint point = expected.position();
    if (point != null) {
      parts.add(
          point.offsetMeters() != null && point.verdict().equals("different")
              ? "position ("
                  + PositionVerdict.formatDistance(point.offsetMeters().length())
                  + " off)"
              : part("position", point.verdict().equals("same") ? SAME_POSITION : point.verdict()));
    }
    AntennaHeight height = expected.antennaHeight();
    if (height != null) {
      parts.add(
          part("antenna height " + Decimals.brief(height.meters(), 4) + " m", height.verdict()));
    }
    addName(parts, "antenna ", expected.antenna());
    addName(parts, "receiver ", expected.receiver());
    return String.join(", ", parts);
  }

  private static void addName(List<String> parts, String label, @Nullable EquipmentName name) {
    if (name != null) {
      parts.add(
          part(label + Text.printable(Expectation.singleSpaced(name.type())), name.verdict()));
    }
  }

  private static String part(String value, String verdict) {
    return value + " (" + verdict.replace('_', ' ') + ")";
  }

  /** Writes the field {@code expected}, unless nothing is expected. */
  static void write(JsonGenerator json, StationReport report) throws IOException {
    ExpectedStatus expected = ExpectedStatus.of(report.settings(), report.metadata());
    if (expected == null) {
      return;
    }
    JsonFields fields = new JsonFields(json);
    json.writeObjectFieldStart("expected");
    ReferencePoint point = expected.position();
    if (point != null) {
      start(json, "position", point.verdict());
      fields.xyz("ecefMeters", point.ecefMeters());
      number(json, "latitudeDegrees", point.latitudeDegrees(), 9);
      number(json, "longitudeDegrees", point.longitudeDegrees(), 9);
      number(json, "heightMeters", point.heightMeters(), 4);
      fields.enu("offsetMeters", point.offsetMeters());
      json.writeEndObject();
    }
    AntennaHeight height = expected.antennaHeight();
    if (height != null) {
      start(json, "antennaHeight", height.verdict());
      number(json, "meters", height.meters(), 4);
      json.writeEndObject();
    }
    writeName(json, "antenna", expected.antenna());
    writeName(json, "receiver", expected.receiver());
    json.writeEndObject();
  }

  private static void writeName(JsonGenerator json, String field, @Nullable EquipmentName name)
      throws IOException {
    if (name != null) {
      start(json, field, name.verdict());
      json.writeStringField("type", name.type());
      json.writeEndObject();
    }
  }

  private static void start(JsonGenerator json, String field, String verdict) throws IOException {
    json.writeObjectFieldStart(field);
    json.writeStringField("verdict", verdict);
  }
}
