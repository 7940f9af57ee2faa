package io.epochwatch.serve.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.advice.Advice;
import io.epochwatch.advice.Runbook;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.Severity;
import io.epochwatch.serve.alert.Alert;
import io.epochwatch.serve.alert.AlertEpisode;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.serve.alert.PendingNotification;
import io.epochwatch.serve.delivery.Message;
import java.net.URLEncoder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link Message} for a group of notifications: its sentences from {@link MessageText},
 * the advice from the {@link Runbook}, the link, and the fields of our own JSON, which
 * docs/reference/notifications.md describes. No field may have a name that Slack or Mattermost act
 * on, such as {@code type}, {@code channel} or {@code priority}.
 */
public final class Messages {
  /** With more stations than this, a command keeps its placeholder. */
  private static final int MAX_STATIONS_IN_COMMAND = 5;

  private Messages() {}

  /**
   * Builds one message from notifications that were grouped together.
   *
   * @param publicUrl the status page's address, or null for no link
   */
  static Message of(List<PendingNotification> notifications, @Nullable String publicUrl) {
    PendingNotification first = notifications.get(0);
    Alert alert = first.episode().alert();
    AlertRule rule = alert.rule();
    List<String> stations = stations(notifications);
    Message.State state = first.end() == null ? Message.State.FIRING : Message.State.RESOLVED;
    Advice advice = first.end() == null ? advice(alert, stations) : null;
    String link = publicUrl == null ? null : publicUrl + page(alert, notifications.size());

    ObjectNode json = head(rule.alertName(), state, rule.severity(), first.millis());
    stations.forEach(json.putArray("stations")::add);
    ArrayNode details = json.putArray("details");
    notifications.forEach(pending -> detail(details.addObject(), pending));
    if (advice != null) {
      json.put("advice", advice.text());
      putIfAny(json, "command", advice.command());
    }
    putIfAny(json, "link", link);
    MessageText words = MessageText.of(notifications);
    return new Message(words.title(), words.text(), advice, link, state, rule.severity(), json);
  }

  /** Builds the message of {@code epochwatch notify}, which says what the entry subscribes to. */
  public static Message test(NotifyEntry entry, @Nullable String publicUrl, long nowMillis) {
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
    String link = publicUrl == null ? null : publicUrl + "/";
    ObjectNode json = head("Test", Message.State.TEST, Severity.INFO, nowMillis);
    json.putArray("stations");
    json.putArray("details");
    putIfAny(json, "link", link);
    return new Message(
        "A test from Epochwatch", text, null, link, Message.State.TEST, Severity.INFO, json);
  }

  static List<String> stations(List<PendingNotification> notifications) {
    return notifications.stream()
        .flatMap(pending -> pending.stations().stream())
        .distinct()
        .sorted()
        .toList();
  }

  private static Advice advice(Alert alert, List<String> stations) {
    Advice advice =
        alert.cause().isEmpty()
            ? Runbook.ofAlert(alert.rule().alertName())
            : Runbook.ofCause(alert.cause());
    return stations.isEmpty() || stations.size() > MAX_STATIONS_IN_COMMAND
        ? advice
        : advice.forStations(stations);
  }

  /** The view of the status page that shows the station or the incident, or else the network. */
  private static String page(Alert alert, int alerts) {
    String name = URLEncoder.encode(alert.about(), UTF_8).replace("+", "%20").replace("*", "%2A");
    return switch (alert.rule().scope()) {
      case STATION -> alerts == 1 ? "/#/station/" + name : "/";
      case INCIDENT -> "/#/incident/" + name;
      case CASTER, PIPELINE -> "/";
    };
  }

  private static ObjectNode head(
      String alert, Message.State state, Severity severity, long millis) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("alert", alert)
        .put("state", state.key())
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
    if (episode.occurrences() > 0) {
      json.put("occurrences", episode.occurrences());
    }
    AlertEpisode.End end = pending.end();
    if (end != null) {
      json.put("until", time(end.clearMillis())).put("removed", end.removed());
    }
  }

  private static void putIfAny(ObjectNode json, String field, @Nullable String value) {
    if (value != null && !value.isEmpty()) {
      json.put(field, value);
    }
  }

  private static String time(long millis) {
    return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
