package io.epochwatch.qc.health;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.Limit;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;

/**
 * Decides whether a station is down, which is the problem {@code stream_down}. The ingester's
 * heartbeats start an outage when they report too long a silence or a refused login. Only arriving
 * epochs end it, so a reconnection without data is not a recovery.
 */
final class Outage implements State.Part {

  /**
   * A slow station must be silent for this many intervals, so that one lost epoch is not an outage.
   */
  private static final int INTERVALS_OF_SILENCE = 3;

  /**
   * The silence that is allowed at the start: a new connection may be queued, and a station of
   * unknown interval may be a slow one.
   */
  private static final double STARTUP_SECONDS = 75;

  /**
   * The data needed to end an outage, so that a link which delivers one epoch and fails again stays
   * down.
   */
  private static final double SECONDS_TO_RECOVER = 3;

  private String reason = "";
  private double flowingSeconds;

  boolean isDown() {
    return !reason.isEmpty();
  }

  void heartbeat(Heartbeat heartbeat, double intervalSeconds, StationSettings settings) {
    double limit = settings.limit(Limit.OUTAGE_SECONDS);
    double timeoutSeconds =
        Double.isNaN(intervalSeconds)
            ? limit
            : Math.max(limit, INTERVALS_OF_SILENCE * intervalSeconds);
    double allowedSeconds =
        switch (heartbeat.state()) {
          case UNAUTHORIZED, FORBIDDEN, TLS_FAILED -> 0;
          case CONNECTING ->
              isDown() ? Double.POSITIVE_INFINITY : Math.max(timeoutSeconds, STARTUP_SECONDS);
          case UP -> Double.isNaN(intervalSeconds) ? STARTUP_SECONDS : timeoutSeconds;
          case STALLED, CLOSED, UNREACHABLE, UNKNOWN_MOUNTPOINT, BAD_RESPONSE -> timeoutSeconds;
          case ENDED, RETIRED -> Double.POSITIVE_INFINITY;
        };
    if (heartbeat.silentSeconds() >= allowedSeconds) {
      String silence = "No observations for " + duration(heartbeat.silentSeconds());
      String cause =
          heartbeat.state() == LinkState.UP && heartbeat.detail().isEmpty()
              ? "the connection is open but silent"
              : heartbeat.detail();
      reason = allowedSeconds == 0 ? "No observations" : silence;
      reason += cause.isEmpty() ? "" : ": " + cause;
      flowingSeconds = 0;
    }
  }

  void epoch(double intervalSeconds) {
    flowingSeconds += Double.isNaN(intervalSeconds) ? 1 : intervalSeconds;
    if (flowingSeconds >= SECONDS_TO_RECOVER) {
      flowingSeconds = SECONDS_TO_RECOVER;
      reason = "";
    }
  }

  Problem problem() {
    return new Problem(Cause.STREAM_DOWN, "", reason);
  }

  private static String duration(double seconds) {
    if (seconds < 120) {
      return Math.round(seconds) + " s";
    }
    return seconds < 7200 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
  }

  @Override
  public void transfer(State state) {
    reason = state.of(reason);
    flowingSeconds = state.of(flowingSeconds);
  }
}
