package io.epochwatch.qc.event;

import static io.epochwatch.text.Decimals.number;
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

/** Writes an event as the object that {@code event.schema.json} describes. */
public final class EventJson {
  /** The value of {@code schema}. Fields may be added under the same number. */
  public static final int SCHEMA = 1;

  private static final int ID_BYTES = 16;
  private static final JsonFactory JSON = new JsonFactory();

  private EventJson() {}

  /** One line of UTF-8, without its line end. The id is a hash of all that follows it. */
  public static byte[] toBytes(Event event) {
    byte[] content = content(event);
    String id = HexFormat.of().formatHex(sha256(content), 0, ID_BYTES);
    byte[] head = ("{\"schema\":" + SCHEMA + ",\"id\":\"" + id + "\",").getBytes(UTF_8);
    byte[] line = Arrays.copyOf(head, head.length + content.length - 1);
    System.arraycopy(content, 1, line, head.length, content.length - 1);
    return line;
  }

  /** The value of {@code type}. */
  public static String type(Finding finding) {
    if (finding instanceof Slip) {
      return "slip";
    } else if (finding instanceof ClockJump) {
      return "clock_jump";
    } else if (finding instanceof Gap) {
      return "gap";
    } else if (finding instanceof Displacement) {
      return "displacement";
    } else if (finding instanceof LinkChange) {
      return "link";
    } else if (finding instanceof HealthChange) {
      return "health";
    }
    return finding instanceof MetadataChange ? "metadata" : "summary";
  }

  private static byte[] content(Event event) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("type", type(event.finding()));
      json.writeStringField("station", event.station());
      json.writeStringField("time", event.time().toString());
      json.writeStringField("gpsTime", event.finding().time().toString());
      ownFields(json, event.finding());
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void ownFields(JsonGenerator json, Finding finding) throws IOException {
    if (finding instanceof Slip slip) {
      slip(json, slip);
    } else if (finding instanceof ClockJump jump) {
      json.writeNumberField("milliseconds", jump.milliseconds());
      json.writeBooleanField("code", jump.code());
      json.writeBooleanField("phase", jump.phase());
      json.writeBooleanField("timeTag", jump.timeTag());
    } else if (finding instanceof Gap gap) {
      number(json, "seconds", gap.seconds(), 3);
      json.writeNumberField("missedEpochs", gap.missedEpochs());
    } else if (finding instanceof Displacement displacement) {
      number(json, "east", displacement.offset().east(), 3);
      number(json, "north", displacement.offset().north(), 3);
      number(json, "up", displacement.offset().up(), 3);
    } else if (finding instanceof LinkChange link) {
      json.writeStringField("state", link.state().key());
      json.writeStringField("previous", link.previous().key());
      json.writeStringField("caster", link.caster());
      json.writeStringField("detail", link.detail());
    } else if (finding instanceof HealthChange health) {
      health(json, health);
    } else if (finding instanceof MetadataChange metadata) {
      metadata(json, metadata);
    } else if (finding instanceof Summary summary) {
      SummaryJson.write(json, summary);
    }
  }

  private static void slip(JsonGenerator json, Slip slip) throws IOException {
    json.writeStringField("satellite", slip.satellite().toString());
    json.writeObjectFieldStart("cycles");
    for (Slip.Size size : slip.sizes()) {
      Long cycles = size.cycles();
      if (cycles == null) {
        json.writeNullField(size.signal().code());
      } else {
        json.writeNumberField(size.signal().code(), cycles);
      }
    }
    json.writeEndObject();
    json.writeBooleanField("flagged", slip.flagged());
    json.writeBooleanField("detected", slip.detected());
  }

  private static void health(JsonGenerator json, HealthChange health) throws IOException {
    json.writeStringField("state", health.state().key());
    json.writeStringField("previous", health.previous().key());
    json.writeArrayFieldStart("problems");
    for (Problem problem : health.problems()) {
      json.writeStartObject();
      json.writeStringField("cause", problem.cause().key());
      json.writeStringField("subject", problem.subject());
      json.writeStringField("text", problem.text());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void metadata(JsonGenerator json, MetadataChange metadata) throws IOException {
    json.writeObjectFieldStart("changes");
    for (MetadataChange.Field field : metadata.changes()) {
      json.writeObjectFieldStart(field.name());
      json.writeStringField("from", field.from());
      json.writeStringField("to", field.to());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static byte[] sha256(byte[] content) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(content);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
