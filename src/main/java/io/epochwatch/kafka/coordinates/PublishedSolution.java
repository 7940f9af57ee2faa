package io.epochwatch.kafka.coordinates;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.network.baseline.Outcome;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.text.Keyed;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A solution for a station's coordinates, parsed from its published JSON. A later release may have
 * written it, so its reason stays text, and a verdict that this release lacks is unknown.
 *
 * @param offset the measured minus the stated position in metres; null if either is missing
 * @param json the original text
 */
public record PublishedSolution(
    String station,
    Instant time,
    Verdict verdict,
    String reason,
    String text,
    @Nullable Enu offset,
    String json) {
  private static final int MAX_BYTES = 65_536;
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /**
   * Parses one solution.
   *
   * @throws IllegalArgumentException unless the bytes are one JSON object with a station and a time
   */
  public static PublishedSolution read(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException("the solution is larger than " + MAX_BYTES + " bytes");
    }
    String json = new String(bytes, UTF_8);
    try {
      JsonNode fields = JSON.readTree(json);
      if (!fields.path("station").isTextual()) {
        throw new IllegalArgumentException("the solution names no station");
      }
      return new PublishedSolution(
          fields.path("station").asText(),
          Instant.parse(fields.path("time").asText()),
          Objects.requireNonNullElse(
              Keyed.find(Verdict.class, fields.path("verdict").asText()), Verdict.UNKNOWN),
          fields.path("reason").asText(),
          fields.path("text").asText(),
          fields.has("offsetMeters") ? enu(fields.path("offsetMeters")) : null,
          json);
    } catch (IOException | DateTimeParseException e) {
      throw new IllegalArgumentException("the solution is not JSON with a time", e);
    }
  }

  /**
   * The whole solution, but for its baselines, which are not published.
   *
   * @throws IllegalArgumentException if it has a value that this release does not know
   */
  public CoordinateSolution toSolution() {
    try {
      JsonNode fields = JSON.readTree(json);
      return new CoordinateSolution(
          station,
          GpsTime.parse(fields.path("gpsTime").asText()),
          time,
          Keyed.parse(DataOrigin.class, fields.path("realm").asText()),
          Keyed.parse(Outcome.class, reason),
          Keyed.parse(AntennaSetup.Source.class, fields.path("stated").asText()),
          fields.has("marker") ? measured(fields) : null,
          List.of());
    } catch (IOException | DateTimeParseException e) {
      throw new IllegalArgumentException("the solution has no GPS time", e);
    }
  }

  private CoordinateSolution.Measured measured(JsonNode fields) {
    return new CoordinateSolution.Measured(
        ecef(fields.path("marker")),
        ecef(fields.path("referencePoint")),
        offset,
        enu(fields.path("sigmaMeters")),
        enu(fields.path("toleranceMeters")),
        fields.path("hours").asDouble(),
        fields.path("references").valueStream().map(JsonNode::asText).toList(),
        fields.path("antennaModelled").asBoolean());
  }

  private static Vector3 ecef(JsonNode position) {
    JsonNode meters = position.path("ecefMeters");
    return new Vector3(number(meters.path(0)), number(meters.path(1)), number(meters.path(2)));
  }

  private static Enu enu(JsonNode meters) {
    return new Enu(
        number(meters.path("east")), number(meters.path("north")), number(meters.path("up")));
  }

  private static double number(JsonNode value) {
    return value.asDouble(Double.NaN);
  }
}
