package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import java.io.IOException;
import java.util.List;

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
}
