package io.epochwatch.cli.monitor;

import io.epochwatch.config.Config;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.NotifySettings;
import io.epochwatch.kafka.owned.OwnedTable;
import io.epochwatch.serve.delivery.Channel;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.PipelineProgress;
import io.epochwatch.serve.notify.HeartbeatSender;
import io.epochwatch.serve.notify.Notifier;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the two senders of the serve role: the notifier, which sends alerts to webhooks and
 * mailboxes, and the heartbeat, which tells an outside service that the monitor is alive. It
 * starts, changes or stops them when the configuration is edited. Nothing runs until the
 * configuration has an entry.
 */
final class Notifications implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Notifications.class);

  private final Network network;
  private final PipelineProgress progress;
  private final MeterRegistry registry;
  private final BooleanSupplier monitorWorks;
  private final Function<Notifier, OwnedTable> joinElection;

  private NotifySettings applied = new NotifySettings(List.of(), null, null);
  private @Nullable Notifier notifier;
  private volatile @Nullable OwnedTable table;
  private @Nullable HeartbeatSender heartbeat;

  /**
   * Starts nothing yet.
   *
   * @param joinElection makes the notifier a candidate for the one instance that sends
   */
  Notifications(
      Network network,
      PipelineProgress progress,
      MeterRegistry registry,
      BooleanSupplier monitorWorks,
      Function<Notifier, OwnedTable> joinElection) {
    this.network = network;
    this.progress = progress;
    this.registry = registry;
    this.monitorWorks = monitorWorks;
    this.joinElection = joinElection;
  }

  /**
   * Resolves a configuration's secrets and reads its certificates, and returns the action that puts
   * it into effect.
   *
   * @throws BadInputException if it cannot be used
   */
  Runnable prepare(Config config) {
    NotifySettings settings = NotifySettings.of(config);
    Map<NotifyEntry, Channel> channels = new LinkedHashMap<>();
    settings.entries().forEach(entry -> channels.put(entry, Channel.to(entry.destination())));
    HeartbeatSender next =
        settings.heartbeat() == null
            ? null
            : new HeartbeatSender(settings.heartbeat(), monitorWorks, registry);
    return () -> apply(settings, channels, next);
  }

  private synchronized void apply(
      NotifySettings settings, Map<NotifyEntry, Channel> channels, @Nullable HeartbeatSender next) {
    if (!settings.warnings().equals(applied.warnings())) {
      settings.warnings().forEach(warning -> LOG.warn("{}", warning));
    }
    applied = settings;
    if (notifier == null && !channels.isEmpty()) {
      notifier = new Notifier(network, progress, registry);
    }
    if (notifier != null) {
      notifier.configure(channels, settings.publicUrl());
      if (table == null) {
        table = joinElection.apply(notifier);
      }
    }
    if (heartbeat != null) {
      heartbeat.close();
    }
    heartbeat = next == null ? null : next.start();
  }

  boolean isAlive() {
    OwnedTable own = table;
    return own == null || own.isAlive();
  }

  @Override
  public synchronized void close() {
    Optional.ofNullable(heartbeat).ifPresent(HeartbeatSender::close);
    Optional.ofNullable(table).ifPresent(OwnedTable::close);
    Optional.ofNullable(notifier).ifPresent(Notifier::close);
  }
}
