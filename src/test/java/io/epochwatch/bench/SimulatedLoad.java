package io.epochwatch.bench;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The simulated MSM7 streams that the benchmarks send. They are encoded in advance, so that sending
 * costs little.
 */
final class SimulatedLoad {
  /**
   * The number of distinct streams. Further stations repeat them, which saves the monitor no work.
   */
  static final int DISTINCT = 100;

  private static final String PREFIX = "SIM";

  private final List<List<ByteBuffer>> streams = new ArrayList<>();

  /** Each station has about one slip a minute, as a real one does. */
  SimulatedLoad(GpsTime start, int seconds, int stations) {
    Constellation sky = new Constellation(start);
    for (int seed = 0; seed < Math.min(stations, DISTINCT); seed++) {
      Fault slips = new Fault(0, seconds, new Effect.RandomSlips(0.0005));
      SimulatedStream stream = new SimulatedStream(Scenario.healthy(seed, start).with(slips), sky);
      List<ByteBuffer> bursts = new ArrayList<>();
      for (int second = 0; second < seconds; second++) {
        ByteBuffer bytes = stream.next().bytes();
        bursts.add(ByteBuffer.allocateDirect(bytes.remaining()).put(bytes).flip());
      }
      streams.add(bursts);
    }
  }

  static String name(int station) {
    return String.format(Locale.ROOT, "%s%05d", PREFIX, station);
  }

  static int number(String name) {
    return Integer.parseInt(name.substring(PREFIX.length()));
  }

  int streamCount() {
    return streams.size();
  }

  ByteBuffer burst(int station, int second) {
    return streams.get(station % DISTINCT).get(second).duplicate();
  }

  /** A stream's records, second by second. */
  List<List<StationRecord>> decode(int station, GpsTime start) {
    List<List<StationRecord>> records = new ArrayList<>();
    RtcmDecoder decoder =
        new RtcmDecoder(
            WeekSource.fromArrival(),
            LeapSeconds.BUILT_IN,
            record -> records.get(records.size() - 1).add(record));
    long startMillis = LeapSeconds.BUILT_IN.toUtc(start).toEpochMilli();
    for (int second = 0; second < streams.get(0).size(); second++) {
      records.add(new ArrayList<>());
      decoder.accept(burst(station, second), startMillis + 1000L * second);
    }
    return records;
  }
}
