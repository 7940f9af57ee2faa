package io.epochwatch.qc.health;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Heartbeat;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the timestamps of a station's health events so that they never go backwards. This is
 * needed because the events come from two clocks: the epochs' time tags and, for an outage, the
 * ingester's clock.
 */
final class EventClock implements State.Part {

  /**
   * A time tag further ahead of its arrival than this is not used, since it would push all later
   * events into the future.
   */
  private static final double FARTHEST_AHEAD_SECONDS = 600;

  /**
   * A recording that jumps back by more than this has restarted, and its events go back with it.
   */
  private static final double LONGEST_HOLD_SECONDS = 3600;

  private GpsTime lastEvent = new GpsTime(0);

  /** The time of the last epoch if it came from a recording, else null. */
  private @Nullable GpsTime recorded;

  /** Returns the timestamp for an event that this epoch causes. */
  GpsTime at(CheckedEpoch checked) {
    GpsTime tag = checked.epoch().time();
    double latency = checked.latencySeconds();
    recorded = Double.isNaN(latency) ? tag : null;
    if (recorded != null) {
      return lastEvent.secondsSince(tag) > LONGEST_HOLD_SECONDS ? tag : notBeforeLast(tag);
    }
    boolean byArrival = tag.isBefore(lastEvent) || latency < -FARTHEST_AHEAD_SECONDS;
    return notBeforeLast(byArrival ? tag.plusSeconds(latency) : tag);
  }

  /**
   * Returns the timestamp for an event that a heartbeat causes. For a recording, that is its last
   * epoch plus the silence.
   */
  GpsTime at(Heartbeat heartbeat, GpsTime time) {
    return notBeforeLast(
        recorded == null
            ? time
            : recorded.plusSeconds(Math.min(heartbeat.silentSeconds(), LONGEST_HOLD_SECONDS)));
  }

  void recordEvent(GpsTime time) {
    lastEvent = time;
  }

  private GpsTime notBeforeLast(GpsTime time) {
    return time.isBefore(lastEvent) ? lastEvent : time;
  }

  @Override
  public void transfer(State state) {
    lastEvent = state.of(lastEvent);
    recorded = state.optional(recorded, new GpsTime(0), State::of);
  }
}
