package io.epochwatch.serve.alert;

import io.epochwatch.config.NotifyEntry;
import io.epochwatch.serve.alert.AlertEpisode.Delivered;
import io.epochwatch.serve.alert.AlertEpisode.Recipient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the alerts that are firing or still have undelivered notifications, and groups those
 * notifications into messages for each notify entry (a webhook or mailbox). Every change is passed
 * to a store, so that another process can continue. Not thread-safe.
 */
public final class AlertEpisodes {
  /** The most stations that are named for one episode, and the most episodes in one message. */
  public static final int MAX_NAMES = 100;

  /**
   * A notification waits this long for others to join its message, like Alertmanager's {@code
   * group_wait}. Stations that fail together are noticed within one heartbeat, which is 5 s.
   */
  static final Duration GROUP_WAIT = Duration.ofSeconds(5);

  /** A resolved alert is kept this long for a webhook that is down, which covers a weekend. */
  static final Duration RETENTION = Duration.ofDays(3);

  /** Bounds the resolved alerts that are kept for a webhook that is down. */
  static final int MAX_ENDED = 10_000;

  private static final Comparator<PendingNotification> OLDEST_FIRST =
      Comparator.comparingLong(PendingNotification::millis)
          .thenComparing(pending -> pending.episode().alert().about())
          .thenComparing(pending -> pending.episode().id());

  private List<NotifyEntry> entries;
  private final BiConsumer<String, @Nullable AlertEpisode> store;
  private final Consumer<NotifyEntry> dropped;
  private final Map<String, AlertEpisode> byId = new HashMap<>();
  private final Map<Alert, String> firingIds = new HashMap<>();
  private final Map<Alert, String> countingIds = new HashMap<>();

  /**
   * Continues from the stored episodes.
   *
   * @param store is called with the id and new value of each changed episode, or null to delete it
   * @param dropped is called with the notify entry for each notification that expires undelivered
   */
  public AlertEpisodes(
      List<NotifyEntry> entries,
      Collection<AlertEpisode> stored,
      BiConsumer<String, @Nullable AlertEpisode> store,
      Consumer<NotifyEntry> dropped) {
    this.entries = entries;
    this.store = store;
    this.dropped = dropped;
    for (AlertEpisode episode :
        stored.stream().sorted(Comparator.comparingLong(AlertEpisode::firedMillis)).toList()) {
      byId.put(episode.id(), episode);
      // An instance that was cut off from Kafka may have stored the same alert as well.
      String duplicate =
          episode.end() == null ? indexOf(episode).put(episode.alert(), episode.id()) : null;
      if (duplicate != null) {
        forget(duplicate);
      }
    }
  }

  /** Replaces the notify entries. One whose id stays keeps its waiting notifications. */
  public void setEntries(List<NotifyEntry> changed) {
    entries = changed;
  }

  /** Returns the notifications that make up an entry's next message; empty if none is due. */
  public List<PendingNotification> next(NotifyEntry entry, long nowMillis) {
    List<PendingNotification> pending = pendingFor(entry).sorted(OLDEST_FIRST).toList();
    if (pending.isEmpty()
        || Math.abs(nowMillis - pending.get(0).millis()) < GROUP_WAIT.toMillis()) {
      return List.of();
    }
    List<PendingNotification> message = new ArrayList<>();
    // A notification must not overtake an earlier one of the same alert.
    Set<Alert> seen = new HashSet<>();
    for (PendingNotification each : pending) {
      if (seen.add(each.episode().alert())
          && message.size() < MAX_NAMES
          && (message.isEmpty() || each.canShareMessageWith(message.get(0)))) {
        message.add(each);
      }
    }
    return message;
  }

  /** Records that a message was delivered to an entry, or was dropped for good. */
  public void markDelivered(NotifyEntry entry, List<PendingNotification> message) {
    for (PendingNotification pending : message) {
      AlertEpisode episode = byId.get(pending.episode().id());
      Recipient recipient = episode == null ? null : episode.recipients().get(entry.id());
      if (episode != null && recipient != null) {
        Delivered delivered = pending.end() == null ? Delivered.FIRING : Delivered.ALL;
        keep(episode.with(entry.id(), new Recipient(delivered, recipient.stations())));
      }
    }
  }

  /** Counts the alerts that have an undelivered notification for an entry. */
  public long waiting(NotifyEntry entry) {
    return pendingFor(entry).count();
  }

  /** Returns the alert's occurrence that fires now, muted or not, or null. */
  @Nullable AlertEpisode firing(Alert alert) {
    return byId.get(firingIds.get(alert));
  }

  List<AlertEpisode> firing() {
    return firingIds.values().stream().map(this::require).toList();
  }

  /** Returns the episode that counts the alert's occurrences, or null. */
  @Nullable AlertEpisode counting(Alert alert) {
    return byId.get(countingIds.get(alert));
  }

  List<AlertEpisode> counting() {
    return countingIds.values().stream().map(this::require).toList();
  }

  /** Makes an episode due to every entry that wants it, even one that has been sent it before. */
  void announce(AlertEpisode episode, ActiveCondition condition, long nowMillis) {
    AlertEpisode due = episode.firedAgain(condition.details(), nowMillis);
    for (NotifyEntry entry : entries) {
      due = due.with(entry.id(), new Recipient(Delivered.NOT_CONCERNED, List.of()));
    }
    keep(withRecipientsFor(due, condition.stations()));
  }

  /** Adds the stations that a firing alert has spread to, which may add notify entries. */
  void updateStations(AlertEpisode episode, ActiveCondition condition) {
    keep(withRecipientsFor(episode, condition.stations()));
  }

  /** Deletes resolved episodes that have waited too long, or that wait only for removed entries. */
  void expire(long nowMillis) {
    List<AlertEpisode> newestFirst =
        byId.values().stream()
            .filter(episode -> episode.end() != null)
            .sorted(Comparator.comparingLong(AlertEpisodes::resolvedMillis).reversed())
            .toList();
    for (int i = 0; i < newestFirst.size(); i++) {
      AlertEpisode episode = newestFirst.get(i);
      if (i >= MAX_ENDED
          || nowMillis - resolvedMillis(episode) > RETENTION.toMillis()
          || isDone(episode)) {
        entries.stream().filter(entry -> episode.pendingFor(entry.id()) != null).forEach(dropped);
        forget(episode.id());
      }
    }
  }

  /**
   * Marks the entries that subscribe to these stations as due a notification. An entry that was
   * configured after the alert fired is left out.
   */
  private AlertEpisode withRecipientsFor(AlertEpisode before, List<String> stations) {
    AlertEpisode episode = before.withStationCount(stations.size());
    Alert alert = episode.alert();
    for (NotifyEntry entry : entries) {
      Recipient recipient = episode.recipients().get(entry.id());
      boolean aboutItself =
          alert.rule() == AlertRule.NOTIFICATIONS_FAILING && alert.about().equals(entry.name());
      if (recipient != null && !aboutItself && entry.wants(alert.rule().severity(), stations)) {
        List<String> own =
            Stream.concat(recipient.stations().stream(), stations.stream().filter(entry::covers))
                .distinct()
                .limit(MAX_NAMES)
                .sorted()
                .toList();
        Delivered delivered =
            recipient.delivered() == Delivered.NOT_CONCERNED
                ? Delivered.NOTHING
                : recipient.delivered();
        episode = episode.with(entry.id(), new Recipient(delivered, own));
      }
    }
    return episode;
  }

  /** Stores a new or changed episode, or deletes it if it is over and nothing of it is due. */
  void keep(AlertEpisode episode) {
    if (episode.end() == null) {
      indexOf(episode).put(episode.alert(), episode.id());
    } else {
      indexOf(episode).remove(episode.alert(), episode.id());
    }
    if (isDone(episode)) {
      forget(episode.id());
    } else if (!episode.equals(byId.put(episode.id(), episode))) {
      store.accept(episode.id(), episode);
    }
  }

  private void forget(String id) {
    byId.remove(id);
    store.accept(id, null);
  }

  private boolean isDone(AlertEpisode episode) {
    return episode.end() != null
        && entries.stream().allMatch(entry -> episode.pendingFor(entry.id()) == null);
  }

  private Map<Alert, String> indexOf(AlertEpisode episode) {
    return episode.recurrence() == null ? firingIds : countingIds;
  }

  private AlertEpisode require(String id) {
    return Objects.requireNonNull(byId.get(id));
  }

  private Stream<PendingNotification> pendingFor(NotifyEntry entry) {
    return byId.values().stream().flatMap(each -> Stream.ofNullable(each.pendingFor(entry.id())));
  }

  private static long resolvedMillis(AlertEpisode episode) {
    return Objects.requireNonNull(episode.end()).resolvedMillis();
  }
}
