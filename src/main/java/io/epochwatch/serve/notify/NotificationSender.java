package io.epochwatch.serve.notify;

import io.epochwatch.config.NotifyEntry;
import io.epochwatch.serve.alert.AlertEpisodes;
import io.epochwatch.serve.alert.PendingNotification;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers one entry's messages in order. Each entry has its own, so none holds up another. */
final class NotificationSender {
  private static final Logger LOG = LoggerFactory.getLogger(NotificationSender.class);

  private final NotifyEntry entry;
  private final WebhookClient poster;
  private final EntryMeters meters;
  private final InstantSource clock;
  private final RetrySchedule retries = new RetrySchedule();

  NotificationSender(
      NotifyEntry entry, WebhookClient poster, EntryMeters meters, InstantSource clock) {
    this.entry = entry;
    this.poster = poster;
    this.meters = meters;
    this.clock = clock;
  }

  /** Makes one attempt if a message is due, and returns the time until the next round. */
  Duration round(AlertEpisodes episodes) throws InterruptedException {
    List<PendingNotification> news;
    synchronized (episodes) {
      news = episodes.next(entry, clock.millis());
      meters.waiting.set(episodes.waiting(entry));
    }
    if (news.isEmpty()) {
      meters.failure = null;
      return RetrySchedule.PACE;
    }
    DeliveryFailure rebuff = poster.post(Message.of(news));
    Duration wait = retries.after(rebuff);
    if (rebuff == null || retries.isHopeless()) {
      synchronized (episodes) {
        episodes.settle(entry, news);
        meters.waiting.set(episodes.waiting(entry));
      }
    }
    if (rebuff == null) {
      delivered();
    } else {
      failed(rebuff, news.size());
    }
    return wait;
  }

  /** Another instance delivers from now on. */
  void standDown() {
    meters.failure = null;
    meters.waiting.set(0);
  }

  void dropped(int alerts) {
    meters.dropped.increment(alerts);
  }

  EntryMeters meters() {
    return meters;
  }

  private void delivered() {
    meters.sent.increment();
    if (meters.failure != null) {
      LOG.info("notify entry {} takes messages again", entry.name());
    }
    meters.failure = null;
  }

  private void failed(DeliveryFailure rebuff, int alerts) {
    meters.failures.increment();
    if (retries.isHopeless()) {
      dropped(alerts);
      LOG.warn("notify entry {}: a message is given up: {}", entry.name(), rebuff.cause());
    } else if (!rebuff.cause().equals(meters.failure)) {
      LOG.warn("notify entry {}: {}. Its messages wait", entry.name(), rebuff.cause());
    }
    meters.failure = rebuff.cause();
  }
}
