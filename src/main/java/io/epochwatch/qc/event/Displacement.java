package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Decimals;
import java.io.IOException;

/**
 * The event for a movement of the antenna, measured from the carrier phases. Its time is that of
 * the first epoch after the movement began, and the offset is in metres.
 */
public record Displacement(GpsTime time, Enu offset) implements Finding {

  @Override
  public EventType type() {
    return EventType.DISPLACEMENT;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    Decimals.number(json, "east", offset.east(), 3);
    Decimals.number(json, "north", offset.north(), 3);
    Decimals.number(json, "up", offset.up(), 3);
  }
}
