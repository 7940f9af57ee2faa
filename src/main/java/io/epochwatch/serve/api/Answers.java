package io.epochwatch.serve.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.serve.http.Response;
import io.epochwatch.serve.network.Network;
import io.epochwatch.text.Decimals;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds the HTTP responses of the JSON API. A successful answer starts with the server's {@code
 * time} and {@code ready}, and {@code refusedEdit} if there is one, and a failed one has only
 * {@code error}.
 */
final class Answers {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN);

  private record Success(
      String time,
      boolean ready,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String refusedEdit,
      @JsonUnwrapped Record body) {}

  private record Failure(String error) {}

  private final Network network;
  private final BooleanSupplier ready;

  Answers(Network network, BooleanSupplier ready) {
    this.network = network;
    this.ready = ready;
  }

  /** Answers with the server's time and readiness, followed by the components of the body. */
  Response ok(Record body) {
    String time = Instant.ofEpochMilli(network.nowMillis()).toString();
    return json(200, new Success(time, ready.getAsBoolean(), network.refusedEdit(), body));
  }

  static Response error(int status, String message) {
    return json(status, new Failure(message));
  }

  /** Rounds a figure for an answer. A figure that is missing or not finite becomes null. */
  static @Nullable BigDecimal rounded(@Nullable Double value, int decimals) {
    return value == null || !Double.isFinite(value)
        ? null
        : Decimals.roundToDecimal(value, decimals);
  }

  private static Response json(int status, Record answer) {
    return new Response(status, "application/json", out -> JSON.writeValue(out, answer));
  }
}
