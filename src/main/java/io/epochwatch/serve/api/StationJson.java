package io.epochwatch.serve.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.serve.network.Incidents;
import io.epochwatch.serve.network.RecentValues;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationOverview;
import io.epochwatch.serve.network.StationView;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of the API's answers about stations. */
final class StationJson {
  private record ExplainedProblem(
      @JsonUnwrapped StationStatus.ProblemStatus problem, String incident) {}

  private StationJson() {}

  static void network(JsonGenerator json, List<StationView> stations, Incidents incidents)
      throws IOException {
    json.writeObjectFieldStart("counts");
    for (StationCondition condition : StationCondition.values()) {
      json.writeNumberField(
          condition.key(), stations.stream().filter(view -> view.condition() == condition).count());
    }
    json.writeEndObject();
    json.writeArrayFieldStart("stations");
    for (StationView view : stations) {
      json.writeStartObject();
      row(json, view, incidents);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  static void station(JsonGenerator json, StationView view, Incidents incidents)
      throws IOException {
    row(json, view, incidents);
    json.writeObjectField("notes", StationNotes.of(view));
    json.writeObjectField("status", view.status());
  }

  static void trends(JsonGenerator json, String station, RecentValues trend) throws IOException {
    json.writeStringField("station", station);
    json.writeNumberField("stepSeconds", RecentValues.STEP_SECONDS);
    json.writeArrayFieldStart("unixSeconds");
    for (long step = trend.firstStep(); step <= trend.lastStep(); step++) {
      json.writeNumber(step * RecentValues.STEP_SECONDS);
    }
    json.writeEndArray();
    for (RecentValues.Series series : RecentValues.Series.values()) {
      json.writeArrayFieldStart(series.key());
      for (long step = trend.firstStep(); step <= trend.lastStep(); step++) {
        Answers.number(json, trend.value(series, step), series.decimals());
      }
      json.writeEndArray();
    }
  }

  static void sky(JsonGenerator json, String station, @Nullable String memory) throws IOException {
    json.writeStringField("station", station);
    json.writeFieldName("memory");
    json.writeRawValue(memory == null ? "null" : memory);
  }

  private static void row(JsonGenerator json, StationView view, Incidents incidents)
      throws IOException {
    StationStatus status = view.status();
    json.writeStringField("station", status.station());
    json.writeBooleanField("simulated", status.simulated());
    json.writeStringField("state", view.condition().key());
    json.writeStringField("since", view.since());
    number(json, "stateSeconds", view.stateSeconds(), 0);
    number(json, "ageSeconds", view.ageSeconds(), 3);
    json.writeArrayFieldStart("problems");
    for (StationStatus.ProblemStatus problem : view.problems()) {
      Incident incident =
          incidents.explaining(status.station(), problem.cause(), problem.subject());
      json.writeObject(incident == null ? problem : new ExplainedProblem(problem, incident.id()));
    }
    json.writeEndArray();
    json.writeStringField("caster", status.link().caster());
    json.writeStringField("link", status.link().state());
    json.writeStringField("linkDetail", status.link().detail());
    json.writeStringField("receiver", status.equipment().receiverType());
    json.writeStringField("antenna", status.equipment().antennaType());
    StationStatus.Place place = status.place();
    number(json, "latitudeDegrees", place == null ? null : place.latitudeDegrees(), 4);
    number(json, "longitudeDegrees", place == null ? null : place.longitudeDegrees(), 4);
    json.writeBooleanField("current", view.hasCurrentValues());
    StationOverview figures = StationOverview.of(view);
    number(json, "satellites", figures.satellites(), 0);
    number(json, "upperCn0DbHz", figures.upperCn0DbHz(), 1);
    number(json, "lowerCn0DbHz", figures.lowerCn0DbHz(), 1);
    number(json, "multipathMeters", figures.multipathMeters(), 3);
    number(json, "latencySeconds", figures.latencySeconds(), 3);
    number(json, "completeness", figures.completeness(), 4);
    number(
        json, "rotiTecuPerMinute", view.hasCurrentValues() ? status.rotiTecuPerMinute() : null, 2);
  }

  private static void number(JsonGenerator json, String name, @Nullable Number value, int decimals)
      throws IOException {
    json.writeFieldName(name);
    Answers.number(json, value == null ? Double.NaN : value.doubleValue(), decimals);
  }
}
