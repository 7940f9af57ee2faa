package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.station.LinkState;
import io.epochwatch.text.Keyed;
import java.io.IOException;

/** The event for a change in the state of the connection to a station's caster or receiver. */
public record LinkChange(
    GpsTime time, LinkState state, LinkState previous, String caster, String detail)
    implements Finding {

  @Override
  public EventType type() {
    return EventType.LINK;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    json.writeStringField("state", state.key());
    json.writeStringField("previous", previous.key());
    json.writeStringField("caster", caster);
    json.writeStringField("detail", detail);
  }

  static LinkChange read(GpsTime time, JsonNode json) {
    return new LinkChange(
        time,
        Keyed.parse(LinkState.class, json.path("state").asText()),
        Keyed.parse(LinkState.class, json.path("previous").asText()),
        json.path("caster").asText(),
        json.path("detail").asText());
  }

  @Override
  public String describe() {
    return "link " + state.key().replace('_', ' ') + (detail.isEmpty() ? "" : ": " + detail);
  }
}
