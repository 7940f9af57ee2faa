package io.epochwatch.qc.health;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Heartbeat;
import org.jspecify.annotations.Nullable;

/**
 * Dates a station's health events, so that none lies before the last. They come from two clocks:
 * the epochs' time tags, and the ingester's clock for an outage.
 */
final class EventClock implements State.Part {

  /** A tag that is further ahead of its arrival is wrong, and would hold up every later event. */
  private static final double FARTHEST_AHEAD_SECONDS = 600;

  /** A recording that goes back further has started again, and its events follow it. */
  private static final double LONGEST_HOLD_SECONDS = 3600;

  private GpsTime lastEvent = new GpsTime(0);

  /** The last epoch, if it came from a recording. */
  private @Nullable GpsTime recorded;

  /** The date of an event at this epoch. */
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

  /** The date of an event at a heartbeat. A recording's silence counts from its own last epoch. */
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
