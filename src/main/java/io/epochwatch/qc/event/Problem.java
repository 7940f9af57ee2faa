package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.qc.state.State;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Keyed;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One reason why a station is not ok.
 *
 * @param subject the system, signal or band concerned, or empty
 * @param text the evidence in plain words
 * @param azimuthDegrees the middle of the sector concerned, from north through east, or null
 */
public record Problem(Cause cause, String subject, String text, @Nullable Integer azimuthDegrees) {
  public Problem(Cause cause, String subject, String text) {
    this(cause, subject, text, null);
  }

  /** The same problem, whatever the latest evidence. */
  public boolean isSameAs(Problem other) {
    return cause == other.cause && subject.equals(other.subject);
  }

  public static Problem transfer(State state, Problem value) {
    return new Problem(
        state.of(value.cause),
        state.of(value.subject),
        state.of(value.text),
        state.version() >= 2
            ? state.optional(value.azimuthDegrees, 0, (to, degrees) -> to.of(degrees.intValue()))
            : null);
  }

  void write(JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("cause", cause.key());
    json.writeStringField("subject", subject);
    json.writeStringField("text", text);
    if (azimuthDegrees != null) {
      json.writeNumberField("azimuthDegrees", azimuthDegrees);
    }
    json.writeEndObject();
  }

  /** Null for a cause that only a later release knows. */
  static @Nullable Problem read(JsonNode json) {
    Cause cause = Keyed.find(Cause.class, json.path("cause").asText());
    JsonNode azimuth = json.path("azimuthDegrees");
    return cause == null
        ? null
        : new Problem(
            cause,
            json.path("subject").asText(),
            json.path("text").asText(),
            azimuth.isNumber() ? azimuth.asInt() : null);
  }

  /** A number for the text, without needless decimals. */
  public static String figure(double value) {
    return Decimals.roundToText(value, Math.abs(value) >= 10 ? 0 : 1);
  }
}
