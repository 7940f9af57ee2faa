package io.epochwatch.kafka.silence;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;

/**
 * A span of time in which one station's alerts are held back, for planned work. {@code epochwatch
 * silence} writes it to the silences topic, and {@code serve} reads it. Its JSON has the format's
 * version in {@code schema}, followed by these components with the times in ISO 8601.
 *
 * @param until the planned end, or the actual one if it was ended early
 */
public record Silence(String station, Instant from, Instant until, String reason) {
  private static final int SCHEMA = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  public boolean isActiveAt(Instant time) {
    return !time.isBefore(from) && time.isBefore(until);
  }

  public Silence endedAt(Instant time) {
    return new Silence(station, from, time, reason);
  }

  /** The record's key. Each silence has its own, so that compaction keeps the past ones. */
  String key() {
    return station + "\n" + from;
  }

  public byte[] toBytes() {
    return JSON.createObjectNode()
        .put("schema", SCHEMA)
        .put("station", station)
        .put("from", from.toString())
        .put("until", until.toString())
        .put("reason", reason)
        .toString()
        .getBytes(UTF_8);
  }

  /**
   * Reads a stored silence.
   *
   * @throws IllegalArgumentException if it is damaged, or has a later format
   */
  public static Silence fromBytes(byte[] bytes) {
    try {
      JsonNode json = JSON.readTree(bytes);
      if (json.path("schema").asInt() > SCHEMA) {
        throw new IllegalArgumentException("a later release of Epochwatch has stored this silence");
      }
      json.required("schema");
      return new Silence(
          json.required("station").asText(),
          Instant.parse(json.required("from").asText()),
          Instant.parse(json.required("until").asText()),
          json.required("reason").asText());
    } catch (IOException | DateTimeException e) {
      throw new IllegalArgumentException("it is not a silence", e);
    }
  }
}
