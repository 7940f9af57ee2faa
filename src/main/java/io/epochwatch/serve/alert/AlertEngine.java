package io.epochwatch.serve.alert;

import io.epochwatch.serve.alert.AlertEpisode.Muted;
import io.epochwatch.serve.network.Network;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Evaluates the alert rules for installations without Prometheus. It fires an alert whose condition
 * has lasted for the rule's hold time, and resolves an alert whose condition has stayed away. The
 * results go to {@link AlertEpisodes}.
 *
 * <p>An alert fires muted if its stations are silenced, or if it keeps returning ({@link
 * Recurrences}). It is announced if its condition still holds when that reason has passed.
 *
 * <p>Hold times that are still running are not stored, so they begin again after a restart.
 */
public final class AlertEngine {
  /**
   * After a caster's outage, StationDown stays suppressed for this long. It is the longest wait
   * between two attempts to reconnect.
   */
  static final Duration RECONNECTING = Duration.ofMinutes(5);

  /**
   * After a start, all statuses are stale until the roles have worked off the backlog. The alert
   * for stale stations does not fire during this time.
   */
  static final Duration STARTING = Duration.ofSeconds(90);

  /**
   * A longer pause between two evaluations, as when the machine sleeps, restarts every hold time,
   * because nothing was observed meanwhile.
   */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(20);

  private record Pending(long seenMillis, long sinceMillis) {}

  private final Network network;
  private final PipelineConditions pipeline;
  private final AlertEpisodes episodes;
  private final Recurrences recurrences;
  private final long startMillis;
  private final Map<Alert, Pending> pending = new HashMap<>();
  private final Map<Alert, Long> clearSinceMillis = new HashMap<>();
  private final Map<Alert, List<String>> lastStations = new HashMap<>();
  private final Map<String, Long> casterFiredMillis = new HashMap<>();
  private long lastEvaluationMillis;

  /**
   * Creates an engine that continues with the alerts that are already firing.
   *
   * @param startMillis when this process began to read the statuses, by the network's clock
   */
  public AlertEngine(
      Network network, PipelineStatus pipelineStatus, AlertEpisodes episodes, long startMillis) {
    this.network = network;
    this.episodes = episodes;
    this.startMillis = startMillis;
    recurrences = new Recurrences(episodes);
    pipeline = new PipelineConditions(pipelineStatus);
  }

  /** Evaluates all rules. Call it about once a second. */
  public void evaluate() {
    long nowMillis = network.nowMillis();
    if (nowMillis < lastEvaluationMillis
        || nowMillis - lastEvaluationMillis > LONGEST_PAUSE.toMillis()) {
      pending.clear();
      clearSinceMillis.clear();
    }
    lastEvaluationMillis = nowMillis;
    rememberCasters(nowMillis);

    StationConditions stationConditions =
        new StationConditions(network, this::isFiringUnsilenced, casterFiredMillis::containsKey);
    Map<Alert, ActiveCondition> seen = new LinkedHashMap<>();
    Stream.concat(
            stationConditions.conditions().stream(), pipeline.evaluate(network, nowMillis).stream())
        .forEach(condition -> seen.putIfAbsent(condition.alert(), condition));
    pending.keySet().retainAll(seen.keySet());
    seen.values().forEach(condition -> onConditionMet(condition, nowMillis));
    for (AlertEpisode episode : episodes.firing()) {
      Alert alert = episode.alert();
      if (seen.containsKey(alert) || stationConditions.cannotVerify(alert)) {
        clearSinceMillis.remove(alert);
      } else {
        onConditionGone(episode, stationConditions.isGone(alert), nowMillis);
      }
    }
    muteSilencedStations();
    recurrences.resolveQuiet(stationConditions::isGone, nowMillis);
    episodes.expire(nowMillis);
  }

  private boolean isFiringUnsilenced(Alert alert) {
    AlertEpisode episode = episodes.firing(alert);
    return episode != null && episode.muted() != Muted.SILENCE;
  }

  /** Also reaches the alerts that have no condition, because their station is down or stale. */
  private void muteSilencedStations() {
    for (AlertEpisode episode : episodes.firing()) {
      Alert alert = episode.alert();
      if (alert.rule().scope() == AlertRule.Scope.STATION
          && network.silence(alert.about()) != null) {
        episodes.keep(episode.silenced());
      }
    }
  }

  private void rememberCasters(long nowMillis) {
    episodes.firing().stream()
        .map(AlertEpisode::alert)
        .filter(alert -> alert.rule() == AlertRule.CASTER_DOWN && isFiringUnsilenced(alert))
        .forEach(alert -> casterFiredMillis.put(alert.about(), nowMillis));
    casterFiredMillis.values().removeIf(millis -> nowMillis - millis > RECONNECTING.toMillis());
  }

  private void onConditionMet(ActiveCondition condition, long nowMillis) {
    Alert alert = condition.alert();
    AlertEpisode firing = episodes.firing(alert);
    if (firing != null) {
      update(firing, condition, nowMillis);
      return;
    }
    Pending held =
        pending.computeIfAbsent(
            alert, unused -> new Pending(nowMillis, nowMillis - condition.ageMillis()));
    boolean starting =
        alert.rule() == AlertRule.STATIONS_STALE
            && Math.abs(nowMillis - startMillis) < STARTING.toMillis();
    if (nowMillis - held.seenMillis() >= alert.rule().hold().toMillis() && !starting) {
      pending.remove(alert);
      fire(condition, held.sinceMillis(), nowMillis);
    }
  }

  private void fire(ActiveCondition condition, long sinceMillis, long nowMillis) {
    Muted muted =
        isSilenced(condition)
            ? Muted.SILENCE
            : recurrences.count(condition, nowMillis) ? Muted.RECURRENCE : null;
    AlertEpisode episode = AlertEpisode.of(condition, sinceMillis, nowMillis, muted);
    if (muted == null) {
      episodes.announce(episode, condition, nowMillis);
    } else {
      episodes.keep(episode);
    }
  }

  private void update(AlertEpisode episode, ActiveCondition condition, long nowMillis) {
    if (isSilenced(condition)) {
      episodes.keep(episode.silenced());
    } else if (episode.muted() == Muted.SILENCE
        || (episode.muted() == Muted.RECURRENCE && recurrences.isLasting(episode, nowMillis))) {
      episodes.announce(episode, condition, nowMillis);
    } else if (!condition
        .stations()
        .equals(lastStations.put(episode.alert(), condition.stations()))) {
      episodes.updateStations(episode, condition);
    }
  }

  /** A silence is about stations, and never hides a failure of Epochwatch itself. */
  private boolean isSilenced(ActiveCondition condition) {
    return condition.alert().rule().scope() != AlertRule.Scope.PIPELINE
        && network.areSilenced(condition.stations());
  }

  private void onConditionGone(AlertEpisode episode, boolean removed, long nowMillis) {
    Alert alert = episode.alert();
    long clearMillis = clearSinceMillis.computeIfAbsent(alert, unused -> nowMillis);
    if (nowMillis - clearMillis >= alert.rule().resolveDelay().toMillis()) {
      clearSinceMillis.remove(alert);
      lastStations.remove(alert);
      episodes.keep(episode.ended(new AlertEpisode.End(clearMillis, nowMillis, removed)));
      if (!removed && episode.muted() != Muted.SILENCE) {
        recurrences.ended(episode, clearMillis);
      }
    }
  }
}
