package io.epochwatch.events;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Objects;

/** Turns the JSON of an event into the record of its type. */
final class EventParser {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private EventParser() {}

  static GnssEvent parse(String json) {
    Fields fields;
    try {
      fields = new Fields(JSON.readTree(json));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("not JSON: " + e.getOriginalMessage(), e);
    }
    Envelope envelope =
        new Envelope(
            Objects.requireNonNullElse(fields.optionalText("id"), ""),
            fields.text("type"),
            fields.instant("time"),
            fields.gpsTime("gpsTime"),
            json);
    try {
      return switch (envelope.type()) {
        case "clock_jump" -> ClockJumpEvent.read(envelope, fields);
        case "coordinates" -> CoordinatesEvent.read(envelope, fields);
        case "displacement" -> DisplacementEvent.read(envelope, fields);
        case "gap" -> GapEvent.read(envelope, fields);
        case "health" -> HealthEvent.read(envelope, fields);
        case "incident" -> IncidentEvent.read(envelope, fields);
        case "ionosphere" -> IonosphereEvent.read(envelope, fields);
        case "link" -> LinkEvent.read(envelope, fields);
        case "metadata" -> MetadataEvent.read(envelope, fields);
        case "slip" -> SlipEvent.read(envelope, fields);
        case "summary" -> SummaryEvent.read(envelope, fields);
        default -> new UnknownEvent(envelope, fields.optionalText("station"));
      };
    } catch (IllegalArgumentException incomplete) {
      return new UnknownEvent(envelope, fields.optionalText("station"));
    }
  }
}
