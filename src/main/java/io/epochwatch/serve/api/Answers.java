package io.epochwatch.serve.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.serve.http.Response;
import io.epochwatch.serve.network.Network;
import io.epochwatch.text.Decimals;
import java.io.IOException;
import java.time.Instant;
import java.util.function.BooleanSupplier;

/** What all JSON answers share. */
final class Answers {
  private static final ObjectMapper JSON = new ObjectMapper();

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
    return object(status, json -> json.writeStringField("error", message));
  }

  /** Rounds in binary: every open page asks for all stations' figures every few seconds. */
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
