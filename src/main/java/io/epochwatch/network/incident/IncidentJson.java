package io.epochwatch.network.incident;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.events.GnssEventDeserializer;
import io.epochwatch.events.IncidentEvent;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Keyed;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes an {@link Incident} as one line of JSON, and reads it back. {@code incident.schema.json}
 * describes the format.
 */
public final class IncidentJson {
  /** The value of {@code type}. */
  public static final String TYPE = "incident";

  /** The size limit of an event, which is enough for 50,000 stations with the longest names. */
  public static final int MAX_BYTES = 4 << 20;

  private IncidentJson() {}

  /** One line of UTF-8, without its line end. */
  public static byte[] toBytes(Incident incident) {
    return EventJson.line(
        json -> {
          json.writeStringField("type", TYPE);
          writeFields(json, incident);
        });
  }

  /** The fields that the event, the API and a report share. */
  public static void writeFields(JsonGenerator json, Incident incident) throws IOException {
    json.writeStringField("incident", incident.id());
    json.writeStringField("kind", incident.kind().key());
    json.writeStringField("state", incident.state().key());
    json.writeStringField("time", incident.time().toString());
    json.writeStringField("gpsTime", incident.gpsTime().toString());
    json.writeStringField("since", incident.since().toString());
    json.writeStringField("severity", incident.kind().severity());
    json.writeStringField("realm", incident.realm().key());
    switch (incident.kind()) {
      case SATELLITE -> json.writeStringField("satellite", incident.subject());
      case CASTER -> json.writeStringField("caster", incident.subject());
      case INTERFERENCE -> writeTexts(json, "bands", List.of(incident.subject().split("\\+", -1)));
      case IONOSPHERE, SUN -> {}
    }
    json.writeStringField("title", incident.title());
    json.writeStringField("text", incident.text());
    writeTexts(json, "stations", incident.stations());
    Region region = incident.region();
    if (region != null) {
      json.writeObjectFieldStart("region");
      writeNumber(json, "latitudeDegrees", region.latitudeDegrees(), 3);
      writeNumber(json, "longitudeDegrees", region.longitudeDegrees(), 3);
      writeNumber(json, "radiusKilometers", region.radiusKilometers(), 1);
      json.writeEndObject();
    }
    json.writeArrayFieldStart("explains");
    for (ExplainedProblem explained : incident.explains()) {
      json.writeStartObject();
      json.writeStringField("cause", explained.cause());
      if (explained.subject() != null) {
        json.writeStringField("subject", explained.subject());
      }
      if (!explained.except().isEmpty()) {
        writeTexts(json, "except", explained.except());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /**
   * Returns null unless the bytes are an incident whose kind, state and realm this release knows.
   */
  public static @Nullable Incident read(byte[] bytes) {
    if (bytes.length > MAX_BYTES
        || !(GnssEventDeserializer.read(bytes) instanceof IncidentEvent event)) {
      return null;
    }
    try {
      return incident(event);
    } catch (IllegalArgumentException | ArithmeticException unknown) {
      return null;
    }
  }

  private static Incident incident(IncidentEvent event) {
    IncidentKind kind = Keyed.parse(IncidentKind.class, event.kind().jsonName());
    IncidentEvent.Region region = event.region();
    return new Incident(
        event.incident(),
        kind,
        Keyed.parse(IncidentState.class, event.state().jsonName()),
        Keyed.parse(DataOrigin.class, event.realm().jsonName()),
        event.time(),
        GpsTime.of(event.gpsTime()),
        event.since(),
        subject(kind, event),
        event.stations(),
        region == null
            ? null
            : new Region(
                region.latitudeDegrees(), region.longitudeDegrees(), region.radiusKilometers()),
        event.explains().stream()
            .map(each -> new ExplainedProblem(each.causeName(), each.subject(), each.except()))
            .toList(),
        event.text());
  }

  private static String subject(IncidentKind kind, IncidentEvent event) {
    return switch (kind) {
      case SATELLITE -> Objects.requireNonNullElse(event.satellite(), "");
      case CASTER -> Objects.requireNonNullElse(event.caster(), "");
      case INTERFERENCE -> String.join("+", event.bands());
      case IONOSPHERE, SUN -> "";
    };
  }

  private static void writeTexts(JsonGenerator json, String name, List<String> texts)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (String text : texts) {
      json.writeString(text);
    }
    json.writeEndArray();
  }

  private static void writeNumber(JsonGenerator json, String name, double value, int decimals)
      throws IOException {
    json.writeFieldName(name);
    json.writeNumber(Decimals.roundToText(value, decimals));
  }
}
