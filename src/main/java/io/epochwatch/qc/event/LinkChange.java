package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.station.LinkState;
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
}
