package io.epochwatch.report;

import static io.epochwatch.text.Decimals.number;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.Horizon;
import io.epochwatch.product.Product;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.position.PositionScatter;
import io.epochwatch.qc.tally.Counts;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.report.scrutiny.RotiSeries;
import io.epochwatch.report.sky.Quality;
import io.epochwatch.report.sky.SkyStatistics;
import io.epochwatch.rinex.LeftOut;
import io.epochwatch.rinex.claim.Claim;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Everything in a report, as JSON. {@code docs/reports.md} describes the fields. */
public final class JsonReport {
  /** What comes between two stations. */
  public static final String SEPARATOR = ",\n";

  private final JsonGenerator json;
  private final StationReport report;

  private JsonReport(JsonGenerator json, StationReport report) {
    this.json = json;
    this.report = report;
  }

  /** What comes before the first station's object. Fields may be added under the same schema. */
  public static String head(@Nullable NetworkReport network) {
    String incidents = network == null ? "" : "\"incidents\": " + network.toJson() + ",\n";
    return "{\"schema\": 1, \"program\": \""
        + Product.NAME_AND_VERSION
        + "\", "
        + incidents
        + "\"stations\": [\n";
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
  public static String of(StationReport report) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      new JsonReport(json, report).station();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private void station() throws IOException {
    json.writeStartObject();
    json.writeStringField("station", report.station());
    json.writeBooleanField("simulated", report.settings().simulated());
    strings("sources", report.origin().names());
    json.writeBooleanField("partial", report.origin().isPartial());
    strings("damage", report.origin().damage());
    strings("notes", report.notes());
    json.writeStringField("firstEpoch", report.firstTime().toString());
    json.writeStringField("lastEpoch", report.tally().last().toString());
    number(json, "intervalSeconds", report.intervalSeconds(), 3);
    number(json, "elevationMaskDegrees", report.settings().elevationMaskDegrees(), 2);
    number(json, "minElevationDegrees", report.tally().minElevationDegrees(), 2);
    number(json, "latencySeconds", report.latencySeconds().value(), 3);
    number(json, "gradedMaskDegrees", report.gradedMaskDegrees(), 2);
    json.writeNumberField("expectedEpochs", report.epochsDue().total());
    claim();
    leftOut();
    counts(report.tally(), Tally.Count.values());
    metadata(report.metadata());
    grades();
    teqc();
    ionosphere();
    systems();
    positions();
    pieces();
    slipsBySatellite();
    events();
    skyCells();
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
    xyz("position", report.declaredPosition());
    enu("eccentricity", metadata.eccentricity());
    json.writeEndObject();
  }

  private void claim() throws IOException {
    Claim claim = report.origin().claim();
    json.writeObjectFieldStart("claimed");
    json.writeStringField("from", Objects.toString(claim.from(), null));
    json.writeStringField("to", Objects.toString(claim.to(), null));
    number(json, "intervalSeconds", claim.intervalSeconds(), 3);
    strings("by", claim.sources().stream().sorted().map(JsonReport::camelCase).toList());
    json.writeNumberField("missedBefore", report.epochsDue().before());
    json.writeNumberField("missedAfter", report.epochsDue().after());
    json.writeEndObject();
  }

  private void leftOut() throws IOException {
    json.writeObjectFieldStart("leftOut");
    for (Map.Entry<LeftOut.Reason, Long> each : report.origin().leftOut().entrySet()) {
      json.writeNumberField(camelCase(each.getKey()), each.getValue());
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
    RotiSeries roti = report.scrutiny().roti();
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
      json.writeObjectFieldStart(camelCase(grade.criterion()));
      json.writeStringField("verdict", grade.verdict());
      number(json, "measured", grade.measured(), 4);
      number(json, "limit", grade.limit(), 4);
      json.writeStringField("unit", grade.criterion().unit());
      json.writeStringField("basis", grade.basis());
      strings("remarks", grade.remarks());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void systems() throws IOException {
    json.writeObjectFieldStart("systems");
    for (GnssSystem system : report.tally().systems()) {
      SystemTally tally = report.tally().system(system);
      json.writeObjectFieldStart(system.displayName());
      json.writeNumberField("satellites", tally.allSignals().satellites());
      counts(tally, SystemTally.Count.values());
      json.writeNumberField("withoutOrbit", report.scrutiny().cover().withoutOrbit(system));
      number(json, "completeness", tally.allSignals().completeness(), 4);
      json.writeObjectFieldStart("signals");
      for (Signal signal : tally.signals()) {
        signal(signal, tally.signal(signal));
      }
      json.writeEndObject();
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void signal(Signal signal, SignalTally tally) throws IOException {
    json.writeObjectFieldStart(signal.code());
    json.writeNumberField("satellites", tally.satellites());
    counts(tally, SignalTally.Count.values());
    number(json, "completeness", tally.completeness(), 4);
    number(json, "cn0DbHz", tally.cn0DbHz().value(), 2);
    number(json, "longMultipathMeters", tally.longMultipathMeters().value(), 4);
    number(json, "shortMultipathMeters", tally.shortMultipathMeters().value(), 4);
    number(json, "gradedMultipathMeters", tally.gradedMultipathMeters().value(), 4);
    json.writeArrayFieldStart("byElevation");
    for (SkyStatistics.Ring ring : report.sky().rings(signal)) {
      json.writeStartObject();
      json.writeNumberField("elevationDegrees", ring.elevationDegrees());
      quality(ring.quality());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void positions() throws IOException {
    Vector3 declared = report.declaredPosition();
    json.writeObjectFieldStart("positions");
    for (Map.Entry<String, Positions.Series> entry : report.positions().series().entrySet()) {
      PositionScatter scatter = entry.getValue().scatter();
      Geodetic place = Geodetic.of(scatter.mean());
      json.writeObjectFieldStart(entry.getKey());
      json.writeNumberField("fixes", scatter.count());
      xyz("mean", scatter.mean());
      number(json, "latitudeDegrees", Math.toDegrees(place.latitudeRadians()), 9);
      number(json, "longitudeDegrees", Math.toDegrees(place.longitudeRadians()), 9);
      number(json, "heightMeters", place.heightMeters(), 4);
      enu("deviation", scatter.sigmaEnu());
      enu(
          "offset",
          declared == null ? null : new Horizon(declared).toEnu(scatter.mean().minus(declared)));
      number(json, "pdop", entry.getValue().meanPdop(), 2);
      json.writeEndObject();
    }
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

  private void skyCells() throws IOException {
    json.writeArrayFieldStart("skyCells");
    for (SkyStatistics.Cell cell : report.sky().cells()) {
      json.writeStartObject();
      json.writeNumberField("elevationDegrees", cell.elevationDegrees());
      json.writeNumberField("azimuthDegrees", cell.azimuthDegrees());
      quality(cell.quality());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void quality(Quality quality) throws IOException {
    json.writeNumberField("observations", quality.observations());
    json.writeNumberField("slips", quality.slips());
    number(json, "cn0DbHz", quality.cn0DbHz(), 2);
    number(json, "multipathMeters", quality.multipathMeters(), 4);
  }

  private void stream() throws IOException {
    StreamCounts stream = report.origin().stream();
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

  private <E extends Enum<E>> void counts(Counts<E> counts, E[] names) throws IOException {
    for (E name : names) {
      json.writeNumberField(camelCase(name), counts.count(name));
    }
  }

  private void xyz(String name, @Nullable Vector3 vector) throws IOException {
    axes(name, vector, "x", "y", "z");
  }

  private void enu(String name, @Nullable Enu offset) throws IOException {
    axes(name, offset == null ? null : offset.asVector(), "east", "north", "up");
  }

  private void axes(String name, @Nullable Vector3 vector, String... axes) throws IOException {
    if (vector == null) {
      json.writeNullField(name);
      return;
    }
    json.writeObjectFieldStart(name);
    number(json, axes[0], vector.x(), 4);
    number(json, axes[1], vector.y(), 4);
    number(json, axes[2], vector.z(), 4);
    json.writeEndObject();
  }

  private void strings(String name, List<String> values) throws IOException {
    json.writeFieldName(name);
    json.writeArray(values.toArray(new String[0]), 0, values.size());
  }

  /** {@code MISSED_EPOCHS} becomes {@code missedEpochs}. */
  private static String camelCase(Enum<?> constant) {
    StringBuilder name = new StringBuilder(constant.name().toLowerCase(Locale.ROOT));
    for (int at = name.indexOf("_"); at >= 0; at = name.indexOf("_")) {
      name.deleteCharAt(at).setCharAt(at, Character.toUpperCase(name.charAt(at)));
    }
    return name.toString();
  }
}
