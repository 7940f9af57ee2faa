package io.epochwatch.ingest;

import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** A simulated receiver's bytes, epoch by epoch. */
final class Bursts {
  private final SimulatedStream stream;

  Bursts(Scenario scenario) {
    stream = new SimulatedStream(scenario, new Constellation(scenario.start()));
  }

  /** A healthy station whose first epochs are already due. */
  static Scenario begunAgo(int seconds) {
    return Scenario.healthy(1, LiveNetwork.nextSecond().plusSeconds(-seconds)).at(50, 8);
  }

  byte[] next(int epochs) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int i = 0; i < epochs; i++) {
      ByteBuffer bytes = stream.next().bytes();
      byte[] copy = new byte[bytes.remaining()];
      bytes.get(copy);
      all.writeBytes(copy);
    }
    return all.toByteArray();
  }
}
