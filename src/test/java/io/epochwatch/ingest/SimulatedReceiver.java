package io.epochwatch.ingest;

import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Produces a simulated receiver's RTCM 3 bytes, a chosen number of epochs at a time. */
final class SimulatedReceiver {
  private final SimulatedStream stream;

  SimulatedReceiver(Scenario scenario) {
    stream = new SimulatedStream(scenario, new Constellation(scenario.start()));
  }

  /**
   * A healthy station that started this long ago, so that its first epochs are not in the future.
   */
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
