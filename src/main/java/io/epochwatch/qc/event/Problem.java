package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.qc.state.State;
import io.epochwatch.text.Decimals;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One reason why a station's health is not {@code ok}, such as a C/N0 drop on L1.
 *
 * @param subject the system, signal or band concerned, or empty
 * @param text a sentence for the operator with the measured values and the likely cause
 * @param azimuthDegrees for an obstruction, the middle of its sector, clockwise from north;
 *     otherwise null
 */
public record Problem(Cause cause, String subject, String text, @Nullable Integer azimuthDegrees) {
  public Problem(Cause cause, String subject, String text) {
    this(cause, subject, text, null);
  }

  /** Whether the other problem has the same cause and subject. The texts may differ. */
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

  /**
   * Formats a number for a problem's text: with up to one decimal below 10, and none from 10 up.
   */
  public static String figure(double value) {
    return Decimals.roundToText(value, Math.abs(value) >= 10 ? 0 : 1);
  }
}
