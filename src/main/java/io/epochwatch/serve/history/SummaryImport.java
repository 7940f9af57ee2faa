package io.epochwatch.serve.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.history.LegacyEventReader;
import io.epochwatch.qc.count.history.HourEntry;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Fills the history for the time before the topic {@code gnss.history} began, as after an upgrade
 * from a release that had no history. It reads the summary, health and link events that are still
 * on {@code gnss.events}, and passes each station's to a {@link SummarizedStation}.
 */
public final class SummaryImport implements LegacyEventReader.Reader {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Most events are slips, which say so within these bytes and need not be parsed. */
  private static final int HEAD_BYTES = 80;

  private final BiConsumer<String, HourEntry> entries;
  private final Runnable done;
  private final Map<String, SummarizedStation> stations = new HashMap<>();

  /** The hours of which any station has a summary, and in which the monitor therefore ran. */
  private final Set<Long> runningHours = new HashSet<>();

  SummaryImport(BiConsumer<String, HourEntry> entries, Runnable done) {
    this.entries = entries;
    this.done = done;
  }

  @Override
  public void accept(byte[] event) {
    if (new String(event, 0, Math.min(event.length, HEAD_BYTES), ISO_8859_1)
        .contains("\"type\":\"slip\"")) {
      return;
    }
    try {
      JsonNode fields = JSON.readTree(event);
      String name = fields.path("station").textValue();
      if (name != null) {
        take(name, fields);
      }
    } catch (IOException | DateTimeException | IllegalArgumentException notAnEvent) {
      // An unreadable event is skipped, and the time that it covered stays unknown.
    }
  }

  private void take(String name, JsonNode event) {
    SummarizedStation station =
        stations.computeIfAbsent(
            name, key -> new SummarizedStation(entry -> entries.accept(key, entry)));
    switch (event.path("type").asText()) {
      case "health" -> station.health(seconds(event, "gpsTime"), event);
      case "link" -> station.link(seconds(event, "gpsTime"), event.path("state").asText());
      case "summary" -> {
        if (event.path("period").asText().equals("hour")) {
          long hour = HourEntry.hourOf(seconds(event, "start"));
          runningHours.add(hour);
          station.summary(hour, seconds(event, "firstEpoch"), seconds(event, "lastEpoch"), event);
        }
      }
      default -> {}
    }
  }

  @Override
  public void finish() {
    stations.values().forEach(station -> station.finish(runningHours));
    done.run();
  }

  private static double seconds(JsonNode event, String field) {
    double seconds = HourEntry.secondsOf(GpsTime.parse(event.path(field).asText()));
    if (seconds < 0 || seconds > HourEntry.LATEST_SECOND) {
      throw new IllegalArgumentException("the time is out of range");
    }
    return Math.rint(seconds);
  }
}
