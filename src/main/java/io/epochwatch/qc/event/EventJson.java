package io.epochwatch.qc.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Writes an {@link Event} as one line of JSON, for the topic {@code gnss.events} and for {@code
 * check --events}. {@code event.schema.json} describes the format, and the consumer library in
 * {@code io.epochwatch.events} reads it back.
 */
public final class EventJson {
  /** The value of {@code schema}. Fields may be added under the same number. */
  public static final int SCHEMA = 1;

  private static final int ID_BYTES = 16;
  private static final JsonFactory JSON = new JsonFactory();

  private EventJson() {}

  /** Writes the fields that follow an event's {@code schema} and {@code id}. */
  @FunctionalInterface
  public interface Content {
    void write(JsonGenerator json) throws IOException;
  }

  /** One line of UTF-8, without its line end. */
  public static byte[] toBytes(Event event) {
    return line(
        json -> {
          json.writeStringField("type", event.finding().type().key());
          json.writeStringField("station", event.station());
          json.writeStringField("time", event.time().toString());
          json.writeStringField("gpsTime", event.finding().time().toString());
          event.finding().writeFields(json);
        });
  }

  /**
   * Writes a station event or an incident. The {@code id} is a hash of the fields, so an event that
   * is sent twice has the same id.
   */
  public static byte[] line(Content fields) {
    byte[] content = content(fields);
    String id = HexFormat.of().formatHex(sha256(content), 0, ID_BYTES);
    byte[] head = ("{\"schema\":" + SCHEMA + ",\"id\":\"" + id + "\",").getBytes(UTF_8);
    byte[] line = Arrays.copyOf(head, head.length + content.length - 1);
    System.arraycopy(content, 1, line, head.length, content.length - 1);
    return line;
  }

  private static byte[] content(Content fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      fields.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static byte[] sha256(byte[] content) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(content);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
