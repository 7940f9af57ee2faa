package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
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

  static Displacement read(GpsTime time, JsonNode json) {
    double east = json.required("east").asDouble();
    double north = json.required("north").asDouble();
    return new Displacement(time, new Enu(east, north, json.required("up").asDouble()));
  }

  @Override
  public String describe() {
    return "antenna moved %s m east, %s m north, %s m up"
        .formatted(meters(offset.east()), meters(offset.north()), meters(offset.up()));
  }

  private static String meters(double value) {
    return Decimals.fixed(Decimals.round(value, 2), 2);
  }
}
