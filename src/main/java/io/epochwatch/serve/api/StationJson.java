package io.epochwatch.serve.api;

import static io.epochwatch.qc.event.Decimals.number;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.qc.event.Decimals;
import io.epochwatch.qc.status.StationStatus;
import io.epochwatch.serve.network.Condition;
import io.epochwatch.serve.network.Figures;
import io.epochwatch.serve.network.StationView;
import io.epochwatch.serve.network.Trend;
import java.io.IOException;
import java.util.List;

/** The fields of the API's answers about stations. */
final class StationJson {
  private StationJson() {}

  static void network(JsonGenerator json, List<StationView> stations) throws IOException {
    json.writeObjectFieldStart("counts");
    for (Condition condition : Condition.values()) {
      json.writeNumberField(
          condition.key(), stations.stream().filter(view -> view.condition() == condition).count());
    }
    json.writeEndObject();
    json.writeArrayFieldStart("stations");
    for (StationView view : stations) {
      json.writeStartObject();
      row(json, view);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  static void station(JsonGenerator json, StationView view) throws IOException {
    row(json, view);
    json.writeObjectField("status", view.status());
  }

  static void trends(JsonGenerator json, String station, Trend trend) throws IOException {
    json.writeStringField("station", station);
    json.writeNumberField("stepSeconds", Trend.STEP_SECONDS);
    json.writeArrayFieldStart("unixSeconds");
    for (long step = trend.firstStep(); step <= trend.lastStep(); step++) {
      json.writeNumber(step * Trend.STEP_SECONDS);
    }
    json.writeEndArray();
    for (Trend.Series series : Trend.Series.values()) {
      json.writeArrayFieldStart(series.key());
      for (long step = trend.firstStep(); step <= trend.lastStep(); step++) {
        double value = trend.value(series, step);
        if (Double.isFinite(value)) {
          json.writeNumber(Decimals.brief(value, series.decimals()));
        } else {
          json.writeNull();
        }
      }
      json.writeEndArray();
    }
  }

  private static void row(JsonGenerator json, StationView view) throws IOException {
    StationStatus status = view.status();
    json.writeStringField("station", status.station());
    json.writeBooleanField("simulated", status.simulated());
    json.writeStringField("state", view.condition().key());
    json.writeObjectField("since", view.since());
    json.writeObjectField("stateSeconds", view.stateSeconds());
    json.writeObjectField("ageSeconds", view.ageSeconds());
    json.writeObjectField("problems", view.problems());
    json.writeStringField("caster", status.link().caster());
    json.writeStringField("link", status.link().state());
    json.writeStringField("linkDetail", status.link().detail());
    json.writeStringField("receiver", status.equipment().receiverType());
    json.writeStringField("antenna", status.equipment().antennaType());
    json.writeBooleanField("current", view.hasCurrentValues());
    Figures figures = Figures.of(view);
    number(json, "satellites", figures.satellites(), 0);
    number(json, "upperCn0DbHz", figures.upperCn0DbHz(), 1);
    number(json, "lowerCn0DbHz", figures.lowerCn0DbHz(), 1);
    number(json, "multipathMeters", figures.multipathMeters(), 3);
    number(json, "latencySeconds", figures.latencySeconds(), 3);
    number(json, "completeness", figures.completeness(), 4);
  }
}
