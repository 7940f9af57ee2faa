package io.epochwatch.report;

import static io.epochwatch.text.Decimals.number;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.position.PositionScatter;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.report.sky.Quality;
import io.epochwatch.report.sky.SkyStatistics;
import java.io.IOException;
import java.util.Map;

/**
 * Writes the large parts of one station's {@link JsonReport}: the figures by system, signal and
 * elevation, the positions, and the sky cells.
 */
final class JsonTables {
  private final JsonGenerator json;
  private final JsonFields fields;
  private final StationReport report;

  JsonTables(JsonGenerator json, StationReport report) {
    this.json = json;
    this.fields = new JsonFields(json);
    this.report = report;
  }

  void systems() throws IOException {
    json.writeObjectFieldStart("systems");
    for (GnssSystem system : report.tally().systems()) {
      SystemTally tally = report.tally().system(system);
      json.writeObjectFieldStart(system.displayName());
      json.writeNumberField("satellites", tally.allSignals().satellites());
      fields.counts(tally, SystemTally.Count.values());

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
    fields.counts(tally, SignalTally.Count.values());
    number(json, "completeness", tally.completeness(), 4);
    number(json, "cn0DbHz", tally.cn0DbHz().value(), 2);
    number(json, "longMultipathMeters", tally.longMultipathMeters().value(), 4);
    number(json, "shortMultipathMeters", tally.shortMultipathMeters().value(), 4);
    number(
        json,
        "gradedMultipathMeters",
        report.diagnostics().errors().multipathAboveMaskMeters(signal),
        4);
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

  void positions() throws IOException {
    Vector3 declared = report.declaredPosition();
    json.writeObjectFieldStart("positions");
    for (Map.Entry<String, Positions.Series> entry : report.positions().series().entrySet()) {
      PositionScatter scatter = entry.getValue().scatter();
      Geodetic place = Geodetic.of(scatter.mean());
      json.writeObjectFieldStart(entry.getKey());
      json.writeNumberField("fixes", scatter.count());
      fields.xyz("mean", scatter.mean());
      number(json, "latitudeDegrees", Math.toDegrees(place.latitudeRadians()), 9);
      number(json, "longitudeDegrees", Math.toDegrees(place.longitudeRadians()), 9);
      number(json, "heightMeters", place.heightMeters(), 4);
      fields.enu("deviation", scatter.sigmaEnu());
      fields.enu(
          "offset",
          declared == null ? null : new LocalFrame(declared).toEnu(scatter.mean().minus(declared)));
      number(json, "pdop", entry.getValue().meanPdop(), 2);
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  void skyCells() throws IOException {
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
}
