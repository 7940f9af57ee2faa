package io.epochwatch.network.incident;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Keyed;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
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

  /**
   * Holds the mapper, so that it is created on first use. Creating it would add a tenth of a second
   * to {@code check}.
   */
  private static final class Reader {
    static final ObjectMapper JSON =
        new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  }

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
    if (bytes.length > MAX_BYTES) {
      return null;
    }
    try {
      JsonNode json = Reader.JSON.readTree(bytes);
      boolean isIncident =
          TYPE.equals(json.path("type").textValue()) && json.path("incident").isTextual();
      return isIncident ? incident(json) : null;
    } catch (IOException | IllegalArgumentException | DateTimeParseException e) {
      return null;
    }
  }

  private static Incident incident(JsonNode json) {
    IncidentKind kind = Keyed.parse(IncidentKind.class, json.path("kind").asText());
    JsonNode region = json.path("region");
    return new Incident(
        json.path("incident").asText(),
        kind,
        Keyed.parse(IncidentState.class, json.path("state").asText()),
        Keyed.parse(DataOrigin.class, json.path("realm").asText()),
        Instant.parse(json.path("time").asText()),
        GpsTime.parse(json.path("gpsTime").asText()),
        Instant.parse(json.path("since").asText()),
        subject(kind, json),
        texts(json.path("stations")),
        region.isObject()
            ? new Region(
                region.path("latitudeDegrees").asDouble(),
                region.path("longitudeDegrees").asDouble(),
                region.path("radiusKilometers").asDouble())
            : null,
        json.path("explains").valueStream().map(IncidentJson::explained).toList(),
        json.path("text").asText());
  }

  private static ExplainedProblem explained(JsonNode json) {
    return new ExplainedProblem(
        json.path("cause").asText(), json.path("subject").textValue(), texts(json.path("except")));
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  private static String subject(IncidentKind kind, JsonNode json) {
    return switch (kind) {
      case SATELLITE -> json.path("satellite").asText();
      case CASTER -> json.path("caster").asText();
      case INTERFERENCE -> String.join("+", texts(json.path("bands")));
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
