package io.epochwatch.sim;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.rtcm.RtcmEncoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Encodes a {@link SimulatedStation} as the RTCM 3 stream that a receiver would send: MSM7
 * observations, station messages and ephemerides. It also applies the faults of the link, which are
 * delay and corrupt frames.
 */
public final class SimulatedStream {
  /** One epoch's bytes, which may be none, and how long after its time tag they leave. */
  public record Burst(GpsTime time, ByteBuffer bytes, double delaySeconds) {}

  private static final double METADATA_SECONDS = 10;

  private final Scenario scenario;
  private final SimulatedStation station;
  private final RtcmEncoder encoder = new RtcmEncoder(0, 7, LeapSeconds.BUILT_IN);
  private final SplittableRandom random;
  private long count;

  public SimulatedStream(Scenario scenario, Constellation sky) {
    this.scenario = scenario;
    station = new SimulatedStation(scenario, sky);
    random = new SplittableRandom(~scenario.seed());
  }

  /**
   * Writes the scenario's first seconds as a capture. It starts with a message that gives the date.
   */
  public static void record(Scenario scenario, double seconds, OutputStream out)
      throws IOException {
    SimulatedStream stream = new SimulatedStream(scenario, new Constellation(scenario.start()));
    out.write(stream.encoder.encodeDate(scenario.start()));
    for (long left = Math.round(seconds / scenario.intervalSeconds()); left > 0; left--) {
      out.write(stream.nextBytes());
    }
  }

  public Burst next() {
    GpsTime time = scenario.timeOf(count);
    double delay = scenario.conditionsOf(count).sum(Effect.Delay.class, Effect.Delay::seconds);
    return new Burst(time, ByteBuffer.wrap(nextBytes()), delay);
  }

  /** The metadata and ephemerides that hold now, so that a new client need not wait for them. */
  ByteBuffer greeting() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    if (count > 0) {
      bytes.writeBytes(encoder.encode(station.metadata()));
      station.ephemerides().forEach(ephemeris -> bytes.writeBytes(encoder.encode(ephemeris)));
    }
    return ByteBuffer.wrap(bytes.toByteArray());
  }

  private byte[] nextBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    station.next(
        record -> {
          if (record instanceof Epoch epoch) {
            repeat(bytes);
            bytes.writeBytes(encoder.encode(epoch));
            corrupt(bytes);
          } else if (record instanceof Ephemeris ephemeris) {
            bytes.writeBytes(encoder.encode(ephemeris));
          } else if (record instanceof StationMetadata metadata) {
            bytes.writeBytes(encoder.encode(metadata));
          }
        });
    count++;
    return bytes.toByteArray();
  }

  /** Receivers repeat their metadata every few seconds, and their ephemerides in turn. */
  private void repeat(ByteArrayOutputStream bytes) {
    if (count % Math.max(1, Math.round(METADATA_SECONDS / scenario.intervalSeconds())) == 0) {
      bytes.writeBytes(encoder.encode(station.metadata()));
    }
    List<Ephemeris> inView = station.ephemerides();
    if (!inView.isEmpty()) {
      bytes.writeBytes(encoder.encode(inView.get((int) (count % inView.size()))));
    }
  }

  private void corrupt(ByteArrayOutputStream bytes) {
    double share =
        scenario.conditionsOf(count).sum(Effect.Corruption.class, Effect.Corruption::share);
    if (share > 0 && random.nextDouble() < share) {
      byte[] frames = encoder.encode(station.metadata());
      frames[8] ^= 0x10;
      bytes.writeBytes(frames);
    }
  }
}
