package io.epochwatch.serve.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.config.NotifyEntry;
import io.epochwatch.serve.alert.AlertEpisode.Heard;
import io.epochwatch.serve.alert.AlertEpisode.Hearer;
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
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The alerts that fire or have messages waiting, and who is owed what. Not thread-safe. */
public final class AlertEpisodes {
  /** The most stations that are named for one episode, and the most episodes in one message. */
  public static final int MOST_NAMES = 100;

  /** Stations that fail together are seen to within one heartbeat. News waits that long. */
  static final Duration GATHERING = Duration.ofSeconds(5);

  /** What is over waits for a dead receiver through a weekend, up to so many alerts. */
  static final Duration KEPT = Duration.ofDays(3);

  static final int MOST_ENDED = 10_000;

  private static final Comparator<PendingNotification> OLDEST_FIRST =
      Comparator.comparingLong(PendingNotification::millis)
          .thenComparing(owed -> owed.episode().alert().about())
          .thenComparing(owed -> owed.episode().id());

  private final List<NotifyEntry> entries;
  private final BiConsumer<String, @Nullable AlertEpisode> store;
  private final Consumer<NotifyEntry> givenUp;
  private final Map<String, AlertEpisode> byId = new HashMap<>();
  private final Map<Alert, String> firingIds = new HashMap<>();

  /**
   * Goes on from what was stored.
   *
   * @param store hears of each change by the episode's id, with null when it is done with
   * @param givenUp hears of each piece of news that has waited too long
   */
  public AlertEpisodes(
      List<NotifyEntry> entries,
      Collection<AlertEpisode> stored,
      BiConsumer<String, @Nullable AlertEpisode> store,
      Consumer<NotifyEntry> givenUp) {
    this.entries = entries;
    this.store = store;
    this.givenUp = givenUp;
    for (AlertEpisode episode :
        stored.stream().sorted(Comparator.comparingLong(AlertEpisode::firedMillis)).toList()) {
      byId.put(episode.id(), episode);
      // An instance that was cut off from Kafka may have stored the same alert as well.
      String twin = episode.end() == null ? firingIds.put(episode.alert(), episode.id()) : null;
      if (twin != null) {
        forget(twin);
      }
    }
  }

  /** The next message of an entry, as its pieces of news; empty if none is due. */
  public List<PendingNotification> next(NotifyEntry entry, long nowMillis) {
    List<PendingNotification> owed = owedTo(entry).sorted(OLDEST_FIRST).toList();
    if (owed.isEmpty() || Math.abs(nowMillis - owed.get(0).millis()) < GATHERING.toMillis()) {
      return List.of();
    }
    List<PendingNotification> message = new ArrayList<>();
    // No news overtakes earlier news of the same alert.
    Set<Alert> seen = new HashSet<>();
    for (PendingNotification each : owed) {
      if (seen.add(each.episode().alert())
          && message.size() < MOST_NAMES
          && (message.isEmpty() || each.goesWith(message.get(0)))) {
        message.add(each);
      }
    }
    return message;
  }

  /** Notes that an entry has had a message, or will never take it. */
  public void settle(NotifyEntry entry, List<PendingNotification> message) {
    for (PendingNotification owed : message) {
      AlertEpisode episode = byId.get(owed.episode().id());
      Hearer hearer = episode == null ? null : episode.hearers().get(entry.id());
      if (episode != null && hearer != null) {
        Heard heard = owed.end() == null ? Heard.FIRING : Heard.ALL;
        keep(episode.with(entry.id(), new Hearer(heard, hearer.stations())));
      }
    }
  }

  /** How many alerts an entry has yet to hear of. */
  public long waiting(NotifyEntry entry) {
    return owedTo(entry).count();
  }

  boolean isFiring(Alert alert) {
    return firingIds.containsKey(alert);
  }

  List<Alert> firing() {
    return List.copyOf(firingIds.keySet());
  }

  void fire(ActiveCondition sighting, long sinceMillis, long nowMillis) {
    Map<String, Hearer> hearers = new HashMap<>();
    entries.forEach(entry -> hearers.put(entry.id(), new Hearer(Heard.NOT_CONCERNED, List.of())));
    Alert alert = sighting.alert();
    String id = UUID.nameUUIDFromBytes((alert + " " + nowMillis).getBytes(UTF_8)).toString();
    firingIds.put(alert, id);
    AlertEpisode episode =
        new AlertEpisode(id, alert, sighting.facts(), sinceMillis, nowMillis, 0, null, hearers);
    keep(spread(episode, sighting.stations()));
  }

  /** A firing alert may reach more stations, and with them more owners. */
  void follow(ActiveCondition sighting) {
    keep(spread(firing(sighting.alert()), sighting.stations()));
  }

  void end(Alert alert, AlertEpisode.End end) {
    AlertEpisode episode = firing(alert).ended(end);
    firingIds.remove(alert);
    keep(episode);
  }

  /** Lets go of what is over and has waited too long, or only for entries that are gone. */
  void expire(long nowMillis) {
    List<AlertEpisode> newestFirst =
        byId.values().stream()
            .filter(episode -> episode.end() != null)
            .sorted(Comparator.comparingLong(AlertEpisodes::resolvedMillis).reversed())
            .toList();
    for (int i = 0; i < newestFirst.size(); i++) {
      AlertEpisode episode = newestFirst.get(i);
      if (i >= MOST_ENDED
          || nowMillis - resolvedMillis(episode) > KEPT.toMillis()
          || isDone(episode)) {
        entries.stream().filter(entry -> episode.owedTo(entry.id()) != null).forEach(givenUp);
        forget(episode.id());
      }
    }
  }

  /** An entry that was added after the firing is no hearer, and stays none. */
  private AlertEpisode spread(AlertEpisode before, List<String> stations) {
    AlertEpisode episode = before.concerning(stations.size());
    Alert alert = episode.alert();
    for (NotifyEntry entry : entries) {
      Hearer hearer = episode.hearers().get(entry.id());
      boolean aboutItself =
          alert.rule() == AlertRule.NOTIFICATIONS_FAILING && alert.about().equals(entry.name());
      if (hearer != null && !aboutItself && entry.wants(alert.rule().severity(), stations)) {
        List<String> own =
            Stream.concat(hearer.stations().stream(), stations.stream().filter(entry::covers))
                .distinct()
                .limit(MOST_NAMES)
                .sorted()
                .toList();
        Heard heard = hearer.heard() == Heard.NOT_CONCERNED ? Heard.NOTHING : hearer.heard();
        episode = episode.with(entry.id(), new Hearer(heard, own));
      }
    }
    return episode;
  }

  private void keep(AlertEpisode episode) {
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
        && entries.stream().allMatch(entry -> episode.owedTo(entry.id()) == null);
  }

  private AlertEpisode firing(Alert alert) {
    return Objects.requireNonNull(byId.get(firingIds.get(alert)));
  }

  private Stream<PendingNotification> owedTo(NotifyEntry entry) {
    return byId.values().stream().flatMap(each -> Stream.ofNullable(each.owedTo(entry.id())));
  }

  private static long resolvedMillis(AlertEpisode episode) {
    return Objects.requireNonNull(episode.end()).resolvedMillis();
  }
}
