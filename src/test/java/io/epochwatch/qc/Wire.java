package io.epochwatch.qc;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * Does an ingester's part on a simulated clock: decodes a scenario's stream and adds heartbeats.
 */
public final class Wire {
  /** The GPS time at which the tests' scenarios begin. */
  public static final GpsTime START = GpsTime.parse("2025-03-04T10:00:00");

  private static final int HEARTBEAT_SECONDS = 5;
  private static final long TRAVEL_MILLIS = 300;

  private final Scenario scenario;
  private final Consumer<StationRecord> out;
  private final SimulatedStream stream;
  private final RtcmDecoder decoder;
  private final Deque<SimulatedStream.Burst> underWay = new ArrayDeque<>();
  private long second;
  private long lastEpochSecond;

  /** For a scenario at 1 Hz. */
  public Wire(Scenario scenario, Consumer<StationRecord> out) {
    this.scenario = scenario;
    this.out = out;
    stream = new SimulatedStream(scenario, new Constellation(scenario.start()));
    decoder = new RtcmDecoder(WeekSource.fromArrival(), LeapSeconds.BUILT_IN, this::decoded);
  }

  /** Goes on until so many seconds after the scenario's start. */
  public void runTo(long seconds) {
    for (; second < seconds; second++) {
      GpsTime now = scenario.timeOf(second);
      long millis = LeapSeconds.BUILT_IN.toUtc(now).toEpochMilli() + TRAVEL_MILLIS;
      underWay.add(stream.next());
      while (!underWay.isEmpty()
          && now.secondsSince(underWay.element().time()) >= underWay.element().delaySeconds()) {
        decoder.accept(underWay.remove().bytes(), millis);
      }
      if (second % HEARTBEAT_SECONDS == 0) {
        out.accept(
            new Heartbeat(
                millis,
                "caster",
                LinkState.UP,
                "",
                (double) (second - lastEpochSecond),
                decoder.takeCounts()));
      }
    }
  }

  private void decoded(StationRecord record) {
    lastEpochSecond = record instanceof Epoch ? second : lastEpochSecond;
    out.accept(record);
  }
}
