package io.epochwatch.serve.alert;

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
        new StationConditions(network, episodes::isFiring, casterFiredMillis::containsKey);
    Map<Alert, ActiveCondition> seen = new LinkedHashMap<>();
    Stream.concat(
            stationConditions.conditions().stream(), pipeline.evaluate(network, nowMillis).stream())
        .forEach(condition -> seen.putIfAbsent(condition.alert(), condition));
    pending.keySet().retainAll(seen.keySet());
    seen.values().forEach(condition -> onConditionMet(condition, nowMillis));
    for (Alert alert : episodes.firing()) {
      if (seen.containsKey(alert) || stationConditions.cannotVerify(alert)) {
        clearSinceMillis.remove(alert);
      } else {
        onConditionGone(alert, stationConditions.isGone(alert), nowMillis);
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

  private void onConditionMet(ActiveCondition condition, long nowMillis) {
    Alert alert = condition.alert();
    if (episodes.isFiring(alert)) {
      if (!condition.stations().equals(lastStations.put(alert, condition.stations()))) {
        episodes.updateStations(condition);
      }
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
      episodes.fire(condition, held.sinceMillis(), nowMillis);
    }
  }

  private void onConditionGone(Alert alert, boolean removed, long nowMillis) {
    long clearMillis = clearSinceMillis.computeIfAbsent(alert, unused -> nowMillis);
    if (nowMillis - clearMillis >= alert.rule().resolveDelay().toMillis()) {
      clearSinceMillis.remove(alert);
      lastStations.remove(alert);
      episodes.end(alert, new AlertEpisode.End(clearMillis, nowMillis, removed));
    }
  }
}
