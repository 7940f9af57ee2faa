package io.epochwatch.qc.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Keyed;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/**
 * A station event parsed from its JSON, as consumers of {@code gnss.events} receive it. A later
 * release may have written it, so only the station, the type and the time are certain to be
 * understood.
 *
 * @param finding null for a summary, and if this release does not know the type or a state
 * @param json the original text, which also holds unknown fields and problems of unknown cause
 */
public record PublishedEvent(
    String station, String type, Instant time, @Nullable Finding finding, String json) {
  private static final int MAX_BYTES = 16_384;
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** Null unless the bytes are exactly one JSON object with a station, a type and a time. */
  public static @Nullable PublishedEvent read(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      return null;
    }
    String json = new String(bytes, UTF_8);
    try {
      JsonNode fields = JSON.readTree(json);
      String station = fields.path("station").textValue();
      String type = fields.path("type").textValue();
      Instant time = Instant.parse(fields.path("time").asText());
      return station == null || type == null
          ? null
          : new PublishedEvent(station, type, time, finding(type, fields), json);
    } catch (IOException | DateTimeParseException e) {
      return null;
    }
  }

  private static @Nullable Finding finding(String type, JsonNode fields) {
    try {
      GpsTime time = GpsTime.parse(fields.path("gpsTime").asText());
      return Keyed.parse(EventType.class, type).reader.read(time, fields);
    } catch (IllegalArgumentException | DateTimeParseException unknown) {
      return null;
    }
  }
}
