package io.epochwatch.serve.notify;

import io.epochwatch.config.NotifyEntry;
import io.epochwatch.serve.alert.AlertEpisodes;
import io.epochwatch.serve.alert.PendingNotification;
import io.epochwatch.serve.delivery.Channel;
import io.epochwatch.serve.delivery.DeliveryFailure;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers the pending messages of one webhook or mailbox (an entry of the configuration's {@code
 * notify} list) in order, and retries those that fail. Each entry has its own sender and thread, so
 * a failing receiver delays no other.
 */
final class NotificationSender {
  private static final Logger LOG = LoggerFactory.getLogger(NotificationSender.class);

  private final NotifyEntry entry;
  private final Channel channel;
  private final @Nullable String publicUrl;
  private final EntryMeters meters;
  private final InstantSource clock;
  private final RetrySchedule retries = new RetrySchedule();

  NotificationSender(
      NotifyEntry entry,
      Channel channel,
      @Nullable String publicUrl,
      EntryMeters meters,
      InstantSource clock) {
    this.entry = entry;
    this.channel = channel;
    this.publicUrl = publicUrl;
    this.meters = meters;
    this.clock = clock;
  }

  /** Sends the next message if one is due, and returns the time to wait before the next call. */
  Duration sendNext(AlertEpisodes episodes) throws InterruptedException {
    List<PendingNotification> notifications;
    synchronized (episodes) {
      notifications = episodes.next(entry, clock.millis());
      meters.waiting.set(episodes.waiting(entry));
    }
    if (notifications.isEmpty()) {
      meters.failure = null;
      return RetrySchedule.MIN_INTERVAL;
    }
    DeliveryFailure failure = channel.send(Messages.of(notifications, publicUrl));
    Duration wait = retries.after(failure);
    if (failure == null || retries.shouldDropMessage()) {
      synchronized (episodes) {
        episodes.markDelivered(entry, notifications);
        meters.waiting.set(episodes.waiting(entry));
      }
    }
    if (failure == null) {
      delivered();
    } else {
      failed(failure, notifications.size());
    }
    return wait;
  }

  NotifyEntry entry() {
    return entry;
  }

  private void delivered() {
    meters.sent.increment();
    if (meters.failure != null) {
      LOG.info("notify entry {} takes messages again", entry.name());
    }
    meters.failure = null;
  }

  private void failed(DeliveryFailure failure, int alerts) {
    meters.failures.increment();
    if (retries.shouldDropMessage()) {
      meters.dropped.increment(alerts);
      LOG.warn("notify entry {}: a message is given up: {}", entry.name(), failure.cause());
    } else if (!failure.cause().equals(meters.failure)) {
      LOG.warn("notify entry {}: {}. Its messages wait", entry.name(), failure.cause());
    }
    meters.failure = failure.cause();
  }
}
