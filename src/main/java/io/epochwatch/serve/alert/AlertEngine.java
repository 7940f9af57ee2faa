package io.epochwatch.serve.alert;

import io.epochwatch.serve.network.Network;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Fires an alert whose condition has lasted for its hold, and ends one whose condition has stayed
 * away. Holds that are running are not stored, so they begin again after a restart.
 */
public final class AlertEngine {
  /** A caster's outage stands for its stations while they reconnect, which may take this long. */
  static final Duration RECONNECTING = Duration.ofMinutes(5);

  /** After a start every status is old, until the roles are up and have worked off the backlog. */
  static final Duration STARTING = Duration.ofSeconds(90);

  /** A longer wait between two looks is a break in every hold: nothing was seen meanwhile. */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(20);

  private record Pending(long seenMillis, long sinceMillis) {}

  private final Network network;
  private final PipelineConditions pipeline;
  private final AlertEpisodes episodes;
  private final long startMillis;
  private final Map<Alert, Pending> pending = new HashMap<>();
  private final Map<Alert, Long> clearSinceMillis = new HashMap<>();
  private final Map<Alert, List<String>> followed = new HashMap<>();
  private final Map<String, Long> casterFiredMillis = new HashMap<>();
  private long lastLookMillis;

  /**
   * Goes on from the episodes as they stand.
   *
   * @param startMillis when this process began to watch, by the network's clock
   */
  public AlertEngine(
      Network network, PipelineStatus vitals, AlertEpisodes episodes, long startMillis) {
    this.network = network;
    this.episodes = episodes;
    this.startMillis = startMillis;
    pipeline = new PipelineConditions(vitals);
  }

  /** To be called about once a second. */
  public void look() {
    long nowMillis = network.nowMillis();
    if (nowMillis < lastLookMillis || nowMillis - lastLookMillis > LONGEST_PAUSE.toMillis()) {
      pending.clear();
      clearSinceMillis.clear();
    }
    lastLookMillis = nowMillis;
    rememberCasters(nowMillis);

    StationConditions survey =
        new StationConditions(network, episodes::isFiring, casterFiredMillis::containsKey);
    Map<Alert, ActiveCondition> seen = new LinkedHashMap<>();
    Stream.concat(survey.sightings().stream(), pipeline.look(network, nowMillis).stream())
        .forEach(sighting -> seen.putIfAbsent(sighting.alert(), sighting));
    pending.keySet().retainAll(seen.keySet());
    seen.values().forEach(sighting -> take(sighting, nowMillis));
    for (Alert alert : episodes.firing()) {
      if (seen.containsKey(alert) || survey.cannotVerify(alert)) {
        clearSinceMillis.remove(alert);
      } else {
        clear(alert, survey.isGone(alert), nowMillis);
      }
    }
    episodes.expire(nowMillis);
  }

  private void rememberCasters(long nowMillis) {
    episodes.firing().stream()
        .filter(alert -> alert.rule() == AlertRule.CASTER_DOWN)
        .forEach(alert -> casterFiredMillis.put(alert.about(), nowMillis));
    casterFiredMillis.values().removeIf(millis -> nowMillis - millis > RECONNECTING.toMillis());
  }

  private void take(ActiveCondition sighting, long nowMillis) {
    Alert alert = sighting.alert();
    if (episodes.isFiring(alert)) {
      if (!sighting.stations().equals(followed.put(alert, sighting.stations()))) {
        episodes.follow(sighting);
      }
      return;
    }
    Pending held =
        pending.computeIfAbsent(
            alert, unused -> new Pending(nowMillis, nowMillis - sighting.ageMillis()));
    boolean starting =
        alert.rule() == AlertRule.STATIONS_STALE
            && Math.abs(nowMillis - startMillis) < STARTING.toMillis();
    if (nowMillis - held.seenMillis() >= alert.rule().hold().toMillis() && !starting) {
      pending.remove(alert);
      episodes.fire(sighting, held.sinceMillis(), nowMillis);
    }
  }

  private void clear(Alert alert, boolean removed, long nowMillis) {
    long clearMillis = clearSinceMillis.computeIfAbsent(alert, unused -> nowMillis);
    if (nowMillis - clearMillis >= alert.rule().clearing().toMillis()) {
      clearSinceMillis.remove(alert);
      followed.remove(alert);
      episodes.end(alert, new AlertEpisode.End(clearMillis, nowMillis, removed));
    }
  }
}
