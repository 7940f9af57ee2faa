package io.epochwatch.serve;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints one readable line for each change of a station's state. */
public final class Narrator {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final PrintWriter out;
  private final boolean alsoIncidents;

  /**
   * @param alsoIncidents whether gaps and clock jumps are told too
   */
  public Narrator(PrintWriter out, boolean alsoIncidents) {
    this.out = out;
    this.alsoIncidents = alsoIncidents;
  }

  public void tell(byte[] json) {
    try {
      JsonNode event = JSON.readTree(json);
      String text = describe(event);
      if (!text.isEmpty()) {
        String time = TIME.format(Instant.parse(event.path("time").asText()));
        String station = event.path("station").asText();
        out.println(Text.printable("%s  %-12s  %s".formatted(time, station, text)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String describe(JsonNode event) {
    String state = event.path("state").asText().replace('_', ' ');
    return switch (event.path("type").asText()) {
      case "link" -> withReason("link " + state, event.path("detail").asText());
      case "health" ->
          withReason(state, String.join("; ", event.path("problems").findValuesAsText("text")));
      case "metadata" -> withReason("changed", changes(event.path("changes")));
      case "displacement" ->
          String.format(
              Locale.ROOT,
              "antenna moved %.2f m east, %.2f m north, %.2f m up",
              meters(event.path("east")),
              meters(event.path("north")),
              meters(event.path("up")));
      case "gap" ->
          alsoIncidents ? "gap of " + Text.duration(event.path("seconds").asDouble()) : "";
      case "clock_jump" ->
          alsoIncidents ? "clock jump of " + event.path("milliseconds") + " ms" : "";
      default -> "";
    };
  }

  /** Rounded here, so that nothing is printed as -0.00. */
  private static double meters(JsonNode value) {
    return Math.round(value.asDouble() * 100) / 100.0;
  }

  private static String changes(JsonNode changes) {
    return changes.properties().stream()
        .map(
            field ->
                "%s from %s to %s"
                    .formatted(
                        field.getKey(), field.getValue().path("from"), field.getValue().path("to")))
        .collect(Collectors.joining("; "));
  }

  private static String withReason(String what, String reason) {
    return reason.isEmpty() ? what : what + ": " + reason;
  }
}
