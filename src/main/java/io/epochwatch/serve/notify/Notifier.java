package io.epochwatch.serve.notify;

import io.epochwatch.config.NotifyEntry;
import io.epochwatch.kafka.owned.OwnedTable;
import io.epochwatch.serve.alert.AlertEngine;
import io.epochwatch.serve.alert.AlertEpisode;
import io.epochwatch.serve.alert.AlertEpisodes;
import io.epochwatch.serve.alert.CounterIncreases;
import io.epochwatch.serve.alert.EpisodeJson;
import io.epochwatch.serve.alert.PipelineStatus;
import io.epochwatch.serve.delivery.Channel;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.PipelineProgress;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends alerts to the webhooks and mailboxes that are the entries of the configuration's {@code
 * notify} list, without Prometheus. Of several serve instances, only the one that owns the
 * notifications topic sends. Between {@link #takeOver} and {@link #handOver} it runs an {@link
 * AlertEngine} once a second and a {@link NotificationSender} for each entry. The entries can be
 * changed at any time.
 */
public final class Notifier implements OwnedTable.Owner, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Notifier.class);
  private static final Duration EVALUATION_INTERVAL = Duration.ofSeconds(1);

  /** What exists only while this instance owns the topic. */
  private record Ownership(AlertEpisodes episodes, NotificationScheduler evaluation) {}

  private final Network network;
  private final PipelineStatus pipelineStatus;
  private final MeterRegistry registry;
  private final long startMillis;
  private final NotificationScheduler counterSampler = new NotificationScheduler();

  /** By the entry's name, so that the counts go on when an entry is edited. */
  private final Map<String, EntryMeters> meters = new ConcurrentSkipListMap<>();

  private List<NotificationSender> senders = List.of();
  private NotificationScheduler sending = new NotificationScheduler();
  private volatile @Nullable Ownership ownership;

  /** Starts to sample the failure counters. Nothing is sent before {@link #takeOver}. */
  public Notifier(Network network, PipelineProgress progress, MeterRegistry registry) {
    this.network = network;
    this.registry = registry;
    startMillis = network.nowMillis();
    CounterIncreases counters = new CounterIncreases(registry);
    pipelineStatus = new PipelineStatus(progress, counters, this::failingEntries);
    Gauge.builder("epochwatch.notify.active", () -> ownership == null ? 0 : 1)
        .description("1 in the one instance that sends the notifications.")
        .register(registry);
    counterSampler.repeat(
        "notify-counters",
        () -> {
          counters.sample(network.nowMillis());
          return EVALUATION_INTERVAL;
        });
  }

  /**
   * Replaces the entries. A message that is under way is finished first, and an entry whose id
   * stays keeps its waiting messages.
   *
   * @param publicUrl the status page's address, or null for messages without links
   */
  public synchronized void configure(
      Map<NotifyEntry, Channel> channels, @Nullable String publicUrl) {
    sending.end();
    Set<String> removed = new HashSet<>(meters.keySet());
    List<NotificationSender> next = new ArrayList<>();
    channels.forEach(
        (entry, channel) -> {
          removed.remove(entry.name());
          EntryMeters own =
              meters.computeIfAbsent(entry.name(), name -> new EntryMeters(name, registry));
          next.add(new NotificationSender(entry, channel, publicUrl, own, network::now));
        });
    removed.forEach(name -> Objects.requireNonNull(meters.remove(name)).unregister());
    senders = next;
    Ownership owned = ownership;
    if (owned != null) {
      synchronized (owned.episodes()) {
        owned.episodes().setEntries(entries());
      }
      startSending(owned.episodes());
    }
  }

  @Override
  public synchronized void takeOver(
      Map<String, byte[]> rows, BiConsumer<String, byte @Nullable []> store) {
    AlertEpisodes episodes =
        new AlertEpisodes(
            entries(),
            read(rows, store),
            (id, episode) ->
                store.accept(id, episode == null ? null : EpisodeJson.toBytes(episode)),
            entry ->
                Optional.ofNullable(meters.get(entry.name()))
                    .ifPresent(own -> own.dropped.increment()));
    AlertEngine engine = new AlertEngine(network, pipelineStatus, episodes, startMillis);
    NotificationScheduler evaluation = new NotificationScheduler();
    evaluation.repeat(
        "notify-rules",
        () -> {
          if (pipelineStatus.progress().hasReadStatuses()) {
            synchronized (episodes) {
              engine.evaluate();
            }
          }
          return EVALUATION_INTERVAL;
        });
    startSending(episodes);
    ownership = new Ownership(episodes, evaluation);
  }

  @Override
  public synchronized void handOver() {
    Ownership owned = ownership;
    if (owned != null) {
      owned.evaluation().end();
      sending.end();
    }
    meters.values().forEach(EntryMeters::resetGauges);
    ownership = null;
  }

  private List<NotifyEntry> entries() {
    return senders.stream().map(NotificationSender::entry).toList();
  }

  private void startSending(AlertEpisodes episodes) {
    sending = new NotificationScheduler();
    for (NotificationSender sender : senders) {
      sending.repeat("notify-" + sender.entry().name(), () -> sender.sendNext(episodes));
    }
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
          "{} of the stored notifications cannot be read; what still fires is sent again",
          damaged.size());
      damaged.forEach(id -> store.accept(id, null));
    }
    return episodes;
  }

  private Map<String, String> failingEntries() {
    Map<String, String> causes = new TreeMap<>();
    meters.forEach(
        (name, own) -> {
          String cause = own.failure;
          if (cause != null) {
            causes.put(name, cause);
          }
        });
    return causes;
  }

  @Override
  public void close() {
    counterSampler.end();
  }
}
