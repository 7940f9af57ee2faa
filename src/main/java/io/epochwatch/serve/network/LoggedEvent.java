package io.epochwatch.serve.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An event as it was published, with the fields by which it is looked up. */
public record LoggedEvent(String station, String type, long timeMillis, String json) {
  /** A total order, so that every instance keeps and lists the same events. */
  static final Comparator<LoggedEvent> OLDEST_FIRST =
      Comparator.comparingLong(LoggedEvent::timeMillis).thenComparing(LoggedEvent::json);

  private static final int MAX_BYTES = 16_384;
  private static final JsonFactory JSON = new JsonFactory();

  /** Null unless the bytes are exactly one JSON object with a station, a type and a time. */
  static @Nullable LoggedEvent parse(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      return null;
    }
    String json = new String(bytes, UTF_8);
    try (JsonParser parser = JSON.createParser(json)) {
      LoggedEvent event = parser.nextToken() == JsonToken.START_OBJECT ? read(parser, json) : null;
      return parser.nextToken() == null ? event : null;
    } catch (IOException | DateTimeParseException | ArithmeticException e) {
      return null;
    }
  }

  private static @Nullable LoggedEvent read(JsonParser parser, String json) throws IOException {
    String station = null;
    String type = null;
    String time = null;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      switch (name) {
        case "station" -> station = parser.getValueAsString();
        case "type" -> type = parser.getValueAsString();
        case "time" -> time = parser.getValueAsString();
        default -> {}
      }
      parser.skipChildren();
    }
    return station == null || type == null || time == null
        ? null
        : new LoggedEvent(
            station.intern(), type.intern(), Instant.parse(time).toEpochMilli(), json);
  }
}
