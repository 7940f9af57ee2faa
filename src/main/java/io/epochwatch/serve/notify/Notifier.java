package io.epochwatch.serve.notify;

import io.epochwatch.config.NotifyEntry;
import io.epochwatch.kafka.owned.OwnedTable;
import io.epochwatch.serve.alert.AlertEngine;
import io.epochwatch.serve.alert.AlertEpisode;
import io.epochwatch.serve.alert.AlertEpisodes;
import io.epochwatch.serve.alert.CounterIncreases;
import io.epochwatch.serve.alert.EpisodeJson;
import io.epochwatch.serve.alert.PipelineStatus;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.PipelineProgress;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends alerts to the configured webhooks, without Prometheus. Of several serve instances, only the
 * one that owns the notifications topic sends. Between {@link #takeOver} and {@link #handOver} it
 * runs an {@link AlertEngine} once a second and a {@link NotificationSender} for each webhook.
 */
public final class Notifier implements OwnedTable.Owner, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Notifier.class);
  private static final Duration EVALUATION_INTERVAL = Duration.ofSeconds(1);

  private final List<NotifyEntry> entries;
  private final Network network;
  private final PipelineStatus pipelineStatus;
  private final Map<NotifyEntry, NotificationSender> senders = new LinkedHashMap<>();
  private final long startMillis;
  private final NotificationScheduler counterSampler = new NotificationScheduler();
  private volatile @Nullable NotificationScheduler scheduler;

  /** Starts to sample the failure counters. Nothing is sent before {@link #takeOver}. */
  public Notifier(
      List<WebhookClient> webhooks,
      Network network,
      PipelineProgress progress,
      MeterRegistry registry) {
    this.network = network;
    entries = webhooks.stream().map(WebhookClient::entry).toList();
    startMillis = network.nowMillis();
    CounterIncreases counters = new CounterIncreases(registry);
    pipelineStatus = new PipelineStatus(progress, counters, this::failingEntries);
    InstantSource clock = () -> Instant.ofEpochMilli(network.nowMillis());
    for (WebhookClient webhook : webhooks) {
      NotifyEntry entry = webhook.entry();
      senders.put(
          entry, new NotificationSender(entry, webhook, new EntryMeters(entry, registry), clock));
    }
    Gauge.builder("epochwatch.notify.active", () -> scheduler == null ? 0 : 1)
        .description("1 in the one instance that sends the notifications.")
        .register(registry);
    counterSampler.repeat(
        "notify-counters",
        () -> {
          counters.sample(network.nowMillis());
          return EVALUATION_INTERVAL;
        });
  }

  @Override
  public void takeOver(Map<String, byte[]> rows, BiConsumer<String, byte @Nullable []> store) {
    AlertEpisodes episodes =
        new AlertEpisodes(
            entries,
            read(rows, store),
            (id, episode) ->
                store.accept(id, episode == null ? null : EpisodeJson.toBytes(episode)),
            entry -> Objects.requireNonNull(senders.get(entry)).dropped(1));
    AlertEngine engine = new AlertEngine(network, pipelineStatus, episodes, startMillis);
    NotificationScheduler own = new NotificationScheduler();
    own.repeat(
        "notify-look",
        () -> {
          if (pipelineStatus.progress().hasReadStatuses()) {
            synchronized (episodes) {
              engine.evaluate();
            }
          }
          return EVALUATION_INTERVAL;
        });
    senders.forEach(
        (entry, sender) -> own.repeat("notify-" + entry.name(), () -> sender.sendNext(episodes)));
    scheduler = own;
  }

  @Override
  public void handOver() {
    NotificationScheduler own = scheduler;
    if (own != null) {
      own.end();
    }
    senders.values().forEach(NotificationSender::resetMeters);
    scheduler = null;
  }

  /**
   * Reads all stored episodes before it deletes the damaged ones, so that nothing is changed if a
   * later release wrote any of them.
   */
  private static List<AlertEpisode> read(
      Map<String, byte[]> rows, BiConsumer<String, byte @Nullable []> store) {
    List<AlertEpisode> episodes = new ArrayList<>();
    List<String> damaged = new ArrayList<>();
    rows.forEach(
        (id, bytes) -> {
          AlertEpisode episode = EpisodeJson.read(bytes);
          if (episode == null || !episode.id().equals(id)) {
            damaged.add(id);
          } else {
            episodes.add(episode);
          }
        });
    if (!damaged.isEmpty()) {
      LOG.warn(
          "{} of the stored notifications cannot be read; what still fires is told again",
          damaged.size());
      damaged.forEach(id -> store.accept(id, null));
    }
    return episodes;
  }

  private Map<String, String> failingEntries() {
    Map<String, String> causes = new TreeMap<>();
    senders.forEach(
        (entry, sender) -> {
          String cause = sender.meters().failure;
          if (cause != null) {
            causes.put(entry.name(), cause);
          }
        });
    return causes;
  }

  @Override
  public void close() {
    counterSampler.end();
  }
}
