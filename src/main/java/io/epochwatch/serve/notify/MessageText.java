package io.epochwatch.serve.notify;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.serve.alert.Alert;
import io.epochwatch.serve.alert.AlertEpisode;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.serve.alert.PendingNotification;
import io.epochwatch.text.Text;
import java.time.Instant;
import java.util.List;

/**
 * The words that people read in a notification. The text always includes the time, because it may
 * be delivered late.
 *
 * @param title such as "Station ROOF is down"
 * @param text such as "Station ROOF is down, since 2026-03-01 12:00:01 UTC. No data for 40 s."
 */
record MessageText(String title, String text) {
  private static final int NAMES_SHOWN = 10;
  private static final int EVIDENCE_LENGTH = 500;

  static MessageText of(List<PendingNotification> notifications) {
    PendingNotification first = notifications.get(0);
    AlertEpisode episode = first.episode();
    AlertEpisode.End end = first.end();
    int count = notifications.size();
    String title =
        (episode.details().simulated() ? "Simulated: " : "")
            + (end == null
                ? firing(episode, count) + (episode.occurrences() > 0 ? " again" : "")
                : resolved(episode, count, end.removed()));
    String text =
        title + (end == null ? aboutFiring(episode, count) : aboutEnd(episode, count, end));
    List<String> stations = Messages.stations(notifications);
    boolean titleNamesStation =
        count == 1 && episode.alert().rule().scope() == AlertRule.Scope.STATION;
    return new MessageText(
        title, stations.isEmpty() || titleNamesStation ? text : text + " " + names(stations));
  }

  /** What follows the title while an alert fires. The first alert stands for the others. */
  private static String aboutFiring(AlertEpisode episode, int count) {
    String evidence = evidence(episode.details().evidence());
    if (!evidence.isEmpty()) {
      evidence = (count == 1 ? " " : " At " + episode.alert().about() + ": ") + evidence;
    }
    if (episode.occurrences() == 0) {
      return ", since " + time(episode.sinceMillis()) + "." + evidence;
    }
    return ", at %s.%s This is a recurring fault: %s. You get its count once a day, and a message of its own only if it lasts."
        .formatted(time(episode.firedMillis()), evidence, occurrences(episode, count));
  }

  private static String aboutEnd(AlertEpisode episode, int count, AlertEpisode.End end) {
    String since = ", since " + time(end.clearMillis()) + ".";
    // Incidents and pipeline alerts end minutes after their cause, so no duration is given.
    AlertRule.Scope scope = episode.alert().rule().scope();
    boolean exact = scope == AlertRule.Scope.STATION || scope == AlertRule.Scope.CASTER;
    if (end.removed()) {
      return since;
    } else if (episode.occurrences() > 0) {
      return since
          + " The recurring fault has stayed away for a day, after "
          + occurrences(episode, count)
          + ".";
    }
    long seconds = Math.max(0, end.clearMillis() - episode.sinceMillis()) / 1_000;
    return exact && count == 1
        ? since + " It lasted " + Text.duration((double) seconds) + "."
        : since;
  }

  private static String occurrences(AlertEpisode episode, int count) {
    return Text.count(episode.occurrences(), "time")
        + (count == 1 ? "" : " at " + episode.alert().about())
        + " since "
        + time(episode.sinceMillis());
  }

  private static String firing(AlertEpisode episode, int count) {
    Alert alert = episode.alert();
    String who = who(episode, count);
    String is = count == 1 ? " is " : " are ";
    String has = count == 1 ? " has " : " have ";
    return switch (alert.rule()) {
      case STATION_DOWN, CASTER_DOWN -> who + is + "down";
      case STATION_MOVED -> who + has + "moved";
      case STATION_POSITION_WRONG -> who + has + "a wrong declared position, or none";
      case STATION_COORDINATES -> who + has + "coordinates that disagree with the neighbours";
      case STATION_UNUSABLE -> who + has + "become unusable for rovers";
      case STATION_DEGRADED -> who + is + "degraded by " + problem(alert);
      case INTERFERENCE, SKY_INCIDENT ->
          who + " affects " + Text.count(episode.stationCount(), "station");
      case STATIONS_STALE ->
          "Epochwatch no longer watches " + Text.count(episode.stationCount(), "station");
      case NO_STATIONS -> "Epochwatch knows no station";
      case CONFIG_REFUSED -> "Epochwatch has refused an edit of its configuration";
      case INCIDENTS_STALLED -> "Epochwatch's search for incidents stands still";
      case PROCESSOR_LAGGING -> "Epochwatch's processors are behind";
      case PARTITION_STALLED -> "A partition of Epochwatch's topics stands still";
      case LOSING_EPOCHS -> "Epochwatch is losing data";
      case UNUSABLE_RECORDS -> "Epochwatch could not use some input";
      case SOURCETABLE_FAILING -> "Epochwatch cannot read a sourcetable";
      case NOTIFICATIONS_FAILING -> "Epochwatch cannot reach notify entry " + alert.about();
    };
  }

  private static String resolved(AlertEpisode episode, int count, boolean removed) {
    Alert alert = episode.alert();
    String who = who(episode, count);
    String is = count == 1 ? " is " : " are ";
    if (removed) {
      return who + is + "no longer monitored";
    }
    return switch (alert.rule()) {
      case STATION_DOWN, CASTER_DOWN -> who + is + "back";
      case STATION_MOVED -> who + is + "back in place, or accepted in the new one";
      case STATION_POSITION_WRONG -> who + is + "no longer declaring a wrong position";
      case STATION_COORDINATES -> who + is + "no longer found to have wrong coordinates";
      case STATION_UNUSABLE -> who + is + "usable for rovers again, or accepted as it is";
      case STATION_DEGRADED -> who + is + "no longer degraded by " + problem(alert);
      case INTERFERENCE, SKY_INCIDENT -> who + ": the incident is over";
      case STATIONS_STALE -> "Epochwatch watches all stations again";
      case NO_STATIONS -> "Epochwatch knows stations again";
      case CONFIG_REFUSED -> "Epochwatch's configuration is valid again";
      case INCIDENTS_STALLED -> "Epochwatch searches for incidents again";
      case PROCESSOR_LAGGING -> "Epochwatch's processors have caught up";
      case PARTITION_STALLED -> "All partitions of Epochwatch's topics move again";
      case LOSING_EPOCHS -> "Epochwatch is no longer losing data";
      case UNUSABLE_RECORDS -> "Epochwatch can use all input again";
      case SOURCETABLE_FAILING -> "Epochwatch can read all sourcetables again";
      case NOTIFICATIONS_FAILING -> "Epochwatch reaches notify entry " + alert.about() + " again";
    };
  }

  private static String who(AlertEpisode episode, int count) {
    String caster = Text.excerpt(episode.details().caster());
    return switch (episode.alert().rule().scope()) {
      case STATION ->
          count == 1
              ? "Station " + Text.excerpt(episode.alert().about())
              : Text.count(count, "station") + (caster.isEmpty() ? "" : " on " + caster);
      case CASTER -> "Caster " + caster;
      case INCIDENT -> Text.excerpt(episode.details().title());
      case PIPELINE -> "Epochwatch";
    };
  }

  private static String problem(Alert alert) {
    String words = alert.cause().replace('_', ' ');
    if (alert.cause().equals(Cause.CN0_DROP_BAND.key())) {
      words = "a C/N0 drop on one band";
    } else if (alert.cause().equals(Cause.CN0_DROP_ALL.key())) {
      words = "a C/N0 drop on all bands";
    }
    return alert.subject().isEmpty() ? words : words + " (" + Text.excerpt(alert.subject()) + ")";
  }

  private static String evidence(String text) {
    if (text.length() > EVIDENCE_LENGTH) {
      return text.substring(0, EVIDENCE_LENGTH) + "...";
    }
    return text.isEmpty() || text.endsWith(".") || text.endsWith("?") ? text : text + ".";
  }

  private static String names(List<String> stations) {
    List<String> shown = stations.stream().limit(NAMES_SHOWN).map(Text::excerpt).toList();
    return (stations.size() == 1 ? "Station: " : "Stations: ")
        + String.join(", ", shown)
        + (stations.size() > shown.size() ? " and more." : ".");
  }

  private static String time(long millis) {
    return Text.utc(Instant.ofEpochMilli(millis));
  }
}
