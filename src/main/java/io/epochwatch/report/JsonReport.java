package io.epochwatch.report;

import static io.epochwatch.text.Decimals.number;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.epochwatch.advice.MissingInput;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.network.baseline.CoordinateJson;
import io.epochwatch.network.baseline.CoordinateSolution.BaselineVector;
import io.epochwatch.product.Product;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.report.diagnosis.RotiSeries;
import io.epochwatch.rinex.OmissionCounts;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes the report of {@code --json}. The head, each station's object and the tail are separate
 * strings, so that a run over many stations need not keep their reports in memory. {@code
 * docs/reference/reports.md} describes the fields.
 */
public final class JsonReport {
  /** What comes between two stations. */
  public static final String SEPARATOR = ",\n";

  private final JsonGenerator json;
  private final JsonFields fields;
  private final StationReport report;

  private JsonReport(JsonGenerator json, StationReport report) {
    this.json = json;
    this.fields = new JsonFields(json);
    this.report = report;
  }

  /** What comes before the first station's object. Fields may be added under the same schema. */
  public static String head(@Nullable NetworkReport network, CoordinateReports coordinates) {
    String baselines =
        render(
            json -> {
              json.writeStartArray();
              for (BaselineVector baseline : coordinates.baselines()) {
                CoordinateJson.writeBaseline(json, baseline);
              }
              json.writeEndArray();
            });
    String incidents = network == null ? "" : "\"incidents\": " + network.toJson() + ",\n";
    return "{\"schema\": 1, \"program\": \""
        + Product.NAME_AND_VERSION
        + "\", "
        + incidents
        + "\"baselines\": "
        + baselines
        + ",\n\"stations\": [\n";
  }

  /** What comes after the last station. */
  public static String tail(UnusedFiles unused) {
    return "\n], \"unusable\": "
        + array(unused.unusable())
        + ", \"passedOver\": "
        + array(unused.passedOver())
        + "}\n";
  }

  private static String array(List<String> texts) {
    return texts.stream()
        .map(text -> '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"')
        .collect(Collectors.joining(", ", "[", "]"));
  }

  /** One station's object. */
  public static Draft of(StationReport report) {
    return new Draft(render(json -> new JsonReport(json, report).station()), Assessment.of(report));
  }

  /** The field {@code assessment}, which follows the station's name. */
  public static String opening(Assessment assessment) {
    String value =
        render(
            json -> {
              json.writeStartObject();
              json.writeStringField("fitness", assessment.fitness().key());
              json.writeStringField("verdict", assessment.verdict());
              json.writeStringField("finding", assessment.finding());
              json.writeStringField("advice", assessment.advice());
              json.writeEndObject();
            });
    return laterField("assessment", value, "  ");
  }

  /** The field {@code coordinates} of a station's grades, and that of the station itself. */
  public static Draft.Inserts of(CoordinateReport coordinates) {
    String grade = render(json -> grade(json, coordinates.grade()));
    String solution =
        render(
            json -> {
              json.writeStartObject();
              CoordinateJson.writeFields(json, coordinates.solution());
              json.writeEndObject();
            });
    return new Draft.Inserts(
        coordinates.isGraded() ? laterField("coordinates", grade, "    ") : "",
        laterField("coordinates", solution, "  "));
  }

  private static String laterField(String name, String value, String indent) {
    return (",\n\"" + name + "\" : " + value).replace("\n", "\n" + indent);
  }

  /** Writes one JSON value. */
  interface Value {
    void writeTo(JsonGenerator json) throws IOException;
  }

  static String render(Value value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      value.writeTo(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private void station() throws IOException {
    JsonTables tables = new JsonTables(json, report);
    json.writeStartObject();
    json.writeStringField("station", report.station());
    json.writeRaw(Draft.GAP);
    json.writeBooleanField("simulated", report.settings().simulated());
    fields.strings("sources", report.source().names());
    json.writeBooleanField("partial", report.source().isPartial());
    fields.strings("damage", report.source().damage());
    fields.strings("notes", report.notes());
    checksOff();
    json.writeStringField("firstEpoch", report.firstTime().toString());
    json.writeStringField("lastEpoch", report.tally().last().toString());
    number(json, "intervalSeconds", report.intervalSeconds(), 3);
    number(json, "elevationMaskDegrees", report.settings().elevationMaskDegrees(), 2);
    number(json, "minElevationDegrees", report.tally().minElevationDegrees(), 2);
    number(json, "latencySeconds", report.latencySeconds().value(), 3);
    number(json, "gradedMaskDegrees", report.gradedMaskDegrees(), 2);
    json.writeNumberField("expectedEpochs", report.epochsDue().total());
    declaredSpan();
    leftOut();
    fields.counts(report.tally(), Tally.Count.values());
    metadata(report.metadata());
    grades();
    json.writeRaw(Draft.GAP);
    teqc();
    ionosphere();
    tables.systems();
    tables.positions();
    pieces();
    slipsBySatellite();
    events();
    tables.skyCells();
    stream();
    json.writeEndObject();
  }

  private void metadata(StationMetadata metadata) throws IOException {
    json.writeObjectFieldStart("metadata");
    json.writeStringField("receiverType", metadata.receiverType());
    json.writeStringField("receiverFirmware", metadata.receiverFirmware());
    json.writeStringField("receiverSerial", metadata.receiverSerial());
    json.writeStringField("antennaType", metadata.antennaType());
    json.writeStringField("antennaSerial", metadata.antennaSerial());
    fields.xyz("position", report.declaredPosition());
    fields.enu("eccentricity", metadata.eccentricity());
    json.writeEndObject();
    ExpectedValues.write(json, report);
  }

  private void checksOff() throws IOException {
    json.writeArrayFieldStart("checksOff");
    for (MissingInput.ChecksOff off : report.checksOff()) {
      json.writeStartObject();
      json.writeStringField("missing", off.missing());
      fields.strings("checks", off.checks());
      json.writeStringField("text", off.text());
      json.writeStringField("remedy", off.remedy());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void declaredSpan() throws IOException {
    DeclaredSpan declaredSpan = report.source().declaredSpan();
    json.writeObjectFieldStart("claimed");
    json.writeStringField("from", Objects.toString(declaredSpan.from(), null));
    json.writeStringField("to", Objects.toString(declaredSpan.to(), null));
    number(json, "intervalSeconds", declaredSpan.intervalSeconds(), 3);
    fields.strings(
        "by", declaredSpan.sources().stream().sorted().map(JsonFields::camelCase).toList());
    json.writeNumberField("missedBefore", report.epochsDue().before());
    json.writeNumberField("missedAfter", report.epochsDue().after());
    json.writeEndObject();
  }

  private void leftOut() throws IOException {
    json.writeObjectFieldStart("leftOut");
    for (Map.Entry<OmissionCounts.Reason, Long> each : report.source().leftOut().entrySet()) {
      json.writeNumberField(JsonFields.camelCase(each.getKey()), each.getValue());
    }
    json.writeEndObject();
  }

  private void teqc() throws IOException {
    TeqcFigures figures = TeqcFigures.of(report.tally());
    json.writeObjectFieldStart("teqc");
    number(json, "observationsPerSlip", figures.observationsPerSlip(), 0);
    number(json, "mp1Meters", figures.mp1Meters(), 4);
    number(json, "mp2Meters", figures.mp2Meters(), 4);
    json.writeEndObject();
  }

  private void ionosphere() throws IOException {
    RotiSeries roti = report.diagnostics().roti();
    RotiSeries.Point peak = roti.peak();
    json.writeObjectFieldStart("ionosphere");
    number(json, "meanRotiTecuPerMinute", roti.meanTecuPerMinute(), 2);
    number(json, "peakRotiTecuPerMinute", peak == null ? Double.NaN : peak.tecuPerMinute(), 2);
    json.writeStringField("peakTime", peak == null ? null : peak.time().toString());
    number(json, "disturbedSeconds", peak == null ? Double.NaN : roti.disturbedSeconds(), 0);
    json.writeEndObject();
  }

  private void grades() throws IOException {
    json.writeObjectFieldStart("grades");
    for (Grade grade : Grades.of(report)) {
      json.writeFieldName(JsonFields.camelCase(grade.criterion()));
      grade(json, grade);
    }
    json.writeRaw(Draft.GAP);
    json.writeEndObject();
  }

  private static void grade(JsonGenerator json, Grade grade) throws IOException {
    json.writeStartObject();
    json.writeStringField("verdict", grade.verdict());
    number(json, "measured", grade.measured(), 4);
    number(json, "limit", grade.limit(), 4);
    json.writeStringField("unit", grade.criterion().unit());
    json.writeStringField("basis", grade.basis());
    new JsonFields(json).strings("remarks", grade.remarks());
    json.writeEndObject();
  }

  private void pieces() throws IOException {
    json.writeArrayFieldStart("pieces");
    for (Span piece : report.pieces()) {
      json.writeStartObject();
      json.writeStringField("firstEpoch", piece.first().toString());
      json.writeStringField("lastEpoch", piece.last().toString());
      json.writeBooleanField("short", piece.isShort());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void slipsBySatellite() throws IOException {
    json.writeObjectFieldStart("slipsBySatellite");
    for (Map.Entry<Satellite, Long> slips : report.slipsBySatellite().entrySet()) {
      json.writeNumberField(slips.getKey().toString(), slips.getValue());
    }
    json.writeEndObject();
  }

  private void events() throws IOException {
    json.writeArrayFieldStart("events");
    for (Finding finding : report.findings()) {
      Event event =
          new Event(
              report.station(), report.settings().leapSeconds().toUtc(finding.time()), finding);
      json.writeRawValue(new String(EventJson.toBytes(event), UTF_8));
    }
    json.writeEndArray();
  }

  private void stream() throws IOException {
    StreamCounts stream = report.source().stream();
    json.writeFieldName("stream");
    if (stream == null) {
      json.writeNull();
      return;
    }
    json.writeStartObject();
    json.writeNumberField("bytes", stream.bytes());
    json.writeNumberField("skippedBytes", stream.skippedBytes());
    json.writeNumberField("crcErrors", stream.crcErrors());
    json.writeNumberField("skippedFrames", stream.skippedFrames());
    json.writeNumberField("unknownSignals", stream.unknownSignals());
    json.writeObjectFieldStart("leftOut");
    for (Map.Entry<String, Long> reason : stream.leftOut().entrySet()) {
      json.writeNumberField(reason.getKey(), reason.getValue());
    }
    json.writeEndObject();
    json.writeObjectFieldStart("messages");
    for (Map.Entry<Integer, Long> type : stream.messages().entrySet()) {
      json.writeNumberField(type.getKey().toString(), type.getValue());
    }
    json.writeEndObject();
    json.writeEndObject();
  }
}
