package io.epochwatch.serve.notify;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.config.Destination;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.Severity;
import io.epochwatch.kafka.silence.Silence;
import io.epochwatch.serve.FakeProgress;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.alert.Alert;
import io.epochwatch.serve.alert.AlertEngine;
import io.epochwatch.serve.alert.AlertEpisode;
import io.epochwatch.serve.alert.AlertEpisodes;
import io.epochwatch.serve.alert.CounterIncreases;
import io.epochwatch.serve.alert.EpisodeJson;
import io.epochwatch.serve.alert.PendingNotification;
import io.epochwatch.serve.alert.PipelineStatus;
import io.epochwatch.serve.network.Network;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Runs the alert rules and the grouping of notifications in memory, with fake stations and a clock
 * that the test moves. It records the messages that each notify entry would receive.
 */
final class AlertFixture {
  static final NotifyEntry ALL = entry("all", Severity.INFO);

  Instant now = Instant.parse("2026-03-01T12:00:00Z");
  final FakeProgress progress = new FakeProgress();
  final Network network = new Network(() -> now, progress);
  final Map<String, byte[]> stored = new HashMap<>();
  final MeterRegistry registry = new SimpleMeterRegistry();
  final Map<String, String> failingEntries = new HashMap<>();

  final Set<NotifyEntry> dead = new HashSet<>();
  final List<NotifyEntry> dropped = new ArrayList<>();
  boolean pipelineRuns = true;
  String publicUrl;

  private final Map<String, FakeStation> stations = new TreeMap<>();
  private final Map<NotifyEntry, List<JsonNode>> received = new HashMap<>();
  private List<NotifyEntry> entries;
  private AlertEpisodes episodes;
  private AlertEngine engine;
  private CounterIncreases counters;
  private long startMillis;

  AlertFixture(NotifyEntry... entries) {
    restart(entries);
  }

  static NotifyEntry entry(String name, Severity severity, String... stations) {
    return entry(name, FakeWebhook.destination("http://127.0.0.1/unused"), severity, stations);
  }

  static NotifyEntry entry(
      String name, Destination destination, Severity severity, String... stations) {
    return new NotifyEntry(name, name, destination, List.of(stations), severity);
  }

  /** Simulates a new process, which keeps only the stored episodes. */
  void restart(NotifyEntry... configured) {
    entries = List.of(configured);
    registry.clear();
    counters = new CounterIncreases(registry);
    startMillis = now.toEpochMilli();
    takeOver();
  }

  /** Becomes the sender again, in a process that has been running all along. */
  void takeOver() {
    episodes =
        new AlertEpisodes(
            entries,
            stored.values().stream().map(EpisodeJson::read).toList(),
            (id, episode) ->
                stored.compute(
                    id, (key, old) -> episode == null ? null : EpisodeJson.toBytes(episode)),
            dropped::add);
    PipelineStatus pipelineStatus = new PipelineStatus(progress, counters, () -> failingEntries);
    engine = new AlertEngine(network, pipelineStatus, episodes, startMillis);
  }

  /** Adds one to a counter, which is named as in Micrometer. */
  void count(String counter) {
    registry.counter(counter).increment();
  }

  /** The alerts that Prometheus would show as firing. */
  List<Alert> firing() {
    return stored.values().stream()
        .map(EpisodeJson::read)
        .filter(episode -> episode.end() == null && episode.recurrence() == null)
        .filter(episode -> episode.muted() != AlertEpisode.Muted.SILENCE)
        .map(AlertEpisode::alert)
        .toList();
  }

  AlertFixture set(UnaryOperator<FakeStation> state, String... names) {
    for (String name : names) {
      stations.put(name, state.apply(new FakeStation(name)));
    }
    renew();
    return this;
  }

  AlertFixture healthy(String... names) {
    return set(station -> station, names);
  }

  AlertFixture down(String... names) {
    return set(FakeStation::down, names);
  }

  AlertFixture silence(int seconds, String... names) {
    for (String name : names) {
      network.silences().put(new Silence(name, now, now.plusSeconds(seconds), "Work"));
    }
    return this;
  }

  void retire(String name) {
    stations.remove(name);
    network.status(name, null);
  }

  AlertFixture pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      now = now.plusSeconds(1);
      if (now.getEpochSecond() % 15 == 0) {
        renew();
      }
      counters.sample(now.toEpochMilli());
      engine.evaluate();
      entries.stream().filter(entry -> !dead.contains(entry)).forEach(this::deliver);
    }
    return this;
  }

  /** Moves the clock without evaluating the rules meanwhile. */
  void jump(long seconds) {
    now = now.plusSeconds(seconds);
    renew();
  }

  List<JsonNode> messages(NotifyEntry entry) {
    return received.computeIfAbsent(entry, unused -> new ArrayList<>());
  }

  List<String> texts(NotifyEntry entry) {
    return messages(entry).stream().map(json -> json.get("text").asText()).toList();
  }

  /** Summarises each message that an entry received, such as {@code StationDown firing A,B}. */
  List<String> delivered(NotifyEntry entry) {
    List<String> delivered = new ArrayList<>();
    for (JsonNode json : messages(entry)) {
      String names =
          String.join(",", json.get("stations").valueStream().map(JsonNode::asText).toList());
      delivered.add(
          (json.get("alert").asText() + " " + json.get("state").asText() + " " + names).strip());
    }
    return delivered;
  }

  private void renew() {
    if (pipelineRuns) {
      stations.forEach((name, station) -> network.status(name, station.at(now)));
    }
  }

  private void deliver(NotifyEntry entry) {
    List<PendingNotification> notifications = episodes.next(entry, now.toEpochMilli());
    if (!notifications.isEmpty()) {
      messages(entry).add(Messages.of(notifications, publicUrl).toJson());
      episodes.markDelivered(entry, notifications);
    }
  }
}
