package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Keyed;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The event for a change of a station's health state or of its list of problems. */
public record HealthChange(
    GpsTime time, HealthState state, HealthState previous, List<Problem> problems)
    implements Finding {

  @Override
  public EventType type() {
    return EventType.HEALTH;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    json.writeStringField("state", state.key());
    json.writeStringField("previous", previous.key());
    json.writeArrayFieldStart("problems");
    for (Problem problem : problems) {
      problem.write(json);
    }
    json.writeEndArray();
  }

  static HealthChange read(GpsTime time, JsonNode json) {
    return new HealthChange(
        time,
        Keyed.parse(HealthState.class, json.path("state").asText()),
        Keyed.parse(HealthState.class, json.path("previous").asText()),
        json.path("problems").valueStream().map(Problem::read).filter(Objects::nonNull).toList());
  }

  @Override
  public String describe() {
    String reasons = problems.stream().map(Problem::text).collect(Collectors.joining("; "));
    return state.key().replace('_', ' ') + (reasons.isEmpty() ? "" : ": " + reasons);
  }
}
