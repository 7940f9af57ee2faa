package io.epochwatch.serve.network;

import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.station.LinkState;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station's latest status together with its age at one moment. It decides which parts of the
 * status are still valid, so that the metrics, the API and the alerts all agree on when a station
 * is stale.
 *
 * @param ageSeconds the time since the last heartbeat that went into the status; null if there has
 *     been none
 */
public record StationView(StationStatus status, @Nullable Double ageSeconds) {

  /**
   * A status is stale at this age. It is normally renewed every 5 s, or every 10 s in a large
   * network.
   */
  public static final int STALE_AFTER_SECONDS = 30;

  private static final String DOWN = HealthState.DOWN.key();
  private static final String DEGRADED = HealthState.DEGRADED.key();
  private static final String OK = HealthState.OK.key();
  private static final String UP = LinkState.UP.key();
  private static final String CONNECTING = LinkState.CONNECTING.key();
  private static final String ENDED = LinkState.ENDED.key();

  public boolean isFresh() {
    return ageSeconds != null && ageSeconds <= STALE_AFTER_SECONDS;
  }

  public StationCondition condition() {
    if (status.link().state().equals(ENDED)) {
      return StationCondition.ENDED;
    }
    return isFresh() ? verdict() : StationCondition.STALE;
  }

  /** The health in the last status, however old that status is. */
  public StationCondition verdict() {
    String state = status.health().state();
    if (state.equals(OK)) {
      return StationCondition.OK;
    } else if (state.equals(DEGRADED)) {
      return StationCondition.DEGRADED;
    }
    return state.equals(DOWN) ? StationCondition.DOWN : StationCondition.WARMING_UP;
  }

  /** Whether the link delivers observations. */
  public boolean isStreaming() {
    return isFresh() && status.link().state().equals(UP) && verdict() != StationCondition.DOWN;
  }

  /** Whether the last epoch's values may be shown. Those of a file that has ended stay visible. */
  public boolean hasCurrentValues() {
    StationCondition condition = condition();
    return condition != StationCondition.DOWN
        && condition != StationCondition.STALE
        && status.lastEpoch() != null
        && !status.link().state().equals(CONNECTING);
  }

  /** When the condition began, in UTC. In a recording that is a time of the recording. */
  public @Nullable String since() {
    long updatedMillis = status.updatedMillis();
    return switch (condition()) {
      case STALE, ENDED ->
          updatedMillis > 0 ? Instant.ofEpochMilli(updatedMillis).toString() : null;
      default -> status.health().since();
    };
  }

  /** How long the condition has lasted. For a recording, it is counted up to the last epoch. */
  public @Nullable Long stateSeconds() {
    String since = since();
    if (since == null || ageSeconds == null) {
      return null;
    }
    Instant start = Instant.parse(since);
    Instant end = Instant.ofEpochMilli(status.updatedMillis() + Math.round(ageSeconds * 1000));
    if (status.latencySeconds() == null && status.lastEpoch() != null) {
      Instant lastEpoch = Instant.parse(status.lastEpoch());
      end = start.isAfter(lastEpoch) ? end : lastEpoch;
    }
    return Math.max(0, end.getEpochSecond() - start.getEpochSecond());
  }

  /** The station's problems; empty once the status is out of date. */
  public List<ProblemStatus> problems() {
    return isFresh() ? status.health().problems() : List.of();
  }

  /** The problems that keep coming back, whether or not they are present now. */
  public List<ProblemStatus> recurringProblems() {
    List<ProblemStatus> recurring = status.health().recurring();
    return isFresh() && recurring != null ? recurring : List.of();
  }
}
