package io.epochwatch.bench;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a simulated capture: {@code WriteCapture FILE SECONDS [SEED]}. */
public final class WriteCapture {
  private WriteCapture() {}

  public static void main(String[] args) throws IOException {
    long seed = args.length > 2 ? Long.parseLong(args[2]) : 1;
    Scenario scenario = Scenario.healthy(seed, GpsTime.parse("2025-03-05T00:00:00"));
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(Path.of(args[0])))) {
      SimulatedStream.record(scenario, Double.parseDouble(args[1]), out);
    }
  }
}
