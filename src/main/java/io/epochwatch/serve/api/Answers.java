package io.epochwatch.serve.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.serve.http.Response;
import io.epochwatch.serve.network.Network;
import io.epochwatch.text.Decimals;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds the HTTP responses of the JSON API. A successful answer starts with the server's {@code
 * time} and {@code ready}, and a failed one has only {@code error}.
 */
final class Answers {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN);

  private record Success(String time, boolean ready, @JsonUnwrapped Record body) {}

  private record Failure(String error) {}

  /** Writes the fields of an answer's object. */
  @FunctionalInterface
  interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  private final Network network;
  private final BooleanSupplier ready;

  Answers(Network network, BooleanSupplier ready) {
    this.network = network;
    this.ready = ready;
  }

  /** Answers with the server's time and readiness, followed by the components of the body. */
  Response ok(Record body) {
    String time = Instant.ofEpochMilli(network.nowMillis()).toString();
    return json(200, new Success(time, ready.getAsBoolean(), body));
  }

  Response ok(Fields fields) {
    return object(
        200,
        json -> {
          json.writeStringField("time", Instant.ofEpochMilli(network.nowMillis()).toString());
          json.writeBooleanField("ready", ready.getAsBoolean());
          fields.write(json);
        });
  }

  static Response error(int status, String message) {
    return json(status, new Failure(message));
  }

  /** Rounds a figure for an answer. A figure that is missing or not finite becomes null. */
  static @Nullable BigDecimal rounded(@Nullable Double value, int decimals) {
    return value == null || !Double.isFinite(value)
        ? null
        : new BigDecimal(Decimals.roundToText(value, decimals));
  }

  private static Response json(int status, Record answer) {
    return new Response(status, "application/json", out -> JSON.writeValue(out, answer));
  }

  /** Writes a rounded number, or null if it is not finite. */
  static void number(JsonGenerator json, double value, int decimals) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(Decimals.roundToText(value, decimals));
    } else {
      json.writeNull();
    }
  }

  private static Response object(int status, Fields fields) {
    return new Response(
        status,
        "application/json",
        out -> {
          try (JsonGenerator json = JSON.createGenerator(out)) {
            json.writeStartObject();
            fields.write(json);
            json.writeEndObject();
          }
        });
  }
}
