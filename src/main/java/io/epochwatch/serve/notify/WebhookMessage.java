package io.epochwatch.serve.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.Severity;
import io.epochwatch.serve.alert.Alert;
import io.epochwatch.serve.alert.AlertEpisode;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.serve.alert.PendingNotification;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * Builds the JSON body that is posted to a webhook, as docs/guides/notifications.md describes it.
 * Slack and Mattermost show the field {@code text}. No other field may have a name that they act
 * on, such as {@code type}, {@code channel} or {@code priority}.
 */
public final class WebhookMessage {
  private static final int SCHEMA = 1;

  private WebhookMessage() {}

  /** Builds one message from notifications that were grouped together. */
  public static byte[] of(List<PendingNotification> notifications) {
    PendingNotification first = notifications.get(0);
    AlertRule rule = first.episode().alert().rule();
    ObjectNode json =
        head(
            MessageText.of(notifications),
            rule.alertName(),
            first.end() == null ? "firing" : "resolved",
            rule.severity(),
            first.millis());
    stations(notifications).forEach(json.putArray("stations")::add);
    ArrayNode details = json.putArray("details");
    notifications.forEach(pending -> detail(details.addObject(), pending));
    return json.toString().getBytes(UTF_8);
  }

  /** Builds the message of {@code epochwatch notify}, which says what the entry subscribes to. */
  public static byte[] test(NotifyEntry entry, long nowMillis) {
    String text =
        "This is a test from Epochwatch. Notify entry %s gets %s about %s."
            .formatted(
                entry.name(),
                switch (entry.severity()) {
                  case INFO -> "all messages";
                  case WARNING -> "warnings and critical messages";
                  case CRITICAL -> "critical messages";
                },
                entry.stations().isEmpty() ? "all stations" : "the stations that it lists");
    ObjectNode json = head(ChatText.neutralize(text), "Test", "test", Severity.INFO, nowMillis);
    json.putArray("stations");
    json.putArray("details");
    return json.toString().getBytes(UTF_8);
  }

  static List<String> stations(List<PendingNotification> notifications) {
    return notifications.stream()
        .flatMap(pending -> pending.stations().stream())
        .distinct()
        .sorted()
        .toList();
  }

  private static ObjectNode head(
      String text, String alert, String state, Severity severity, long millis) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("schema", SCHEMA)
        .put("text", text)
        .put("alert", alert)
        .put("state", state)
        .put("severity", severity.key())
        .put("time", time(millis));
  }

  private static void detail(ObjectNode json, PendingNotification pending) {
    AlertEpisode episode = pending.episode();
    Alert alert = episode.alert();
    json.put("id", episode.id());
    String aboutField =
        switch (alert.rule().scope()) {
          case STATION -> "station";
          case CASTER -> "caster";
          case INCIDENT -> "incident";
          case PIPELINE -> "entry";
        };
    putIfAny(json, aboutField, alert.about());
    putIfAny(json, "caster", episode.details().caster());
    putIfAny(json, "cause", alert.cause());
    putIfAny(json, "subject", alert.subject());
    putIfAny(json, "title", episode.details().title());
    json.put("evidence", episode.details().evidence());
    json.put("stationCount", episode.stationCount());
    json.put("simulated", episode.details().simulated());
    json.put("since", time(episode.sinceMillis()));
    AlertEpisode.End end = pending.end();
    if (end != null) {
      json.put("until", time(end.clearMillis())).put("removed", end.removed());
    }
  }

  private static void putIfAny(ObjectNode json, String field, String value) {
    if (!value.isEmpty()) {
      json.put(field, value);
    }
  }

  private static String time(long millis) {
    return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
