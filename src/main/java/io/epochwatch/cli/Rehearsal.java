package io.epochwatch.cli;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs the file commands once on made-up data. The launcher records the classes that this loads in
 * a class-data archive, which halves the start-up of a file check.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes an empty folder to work in. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    String capture = folder.resolve("SIM.rtcm3").toString();
    String rinex = folder.resolve("SIM.rnx").toString();
    Scenario scenario =
        Scenario.healthy(1, GpsTime.parse("2025-03-05T00:30:00"))
            .every(30)
            .with(Fault.outage(300, 400), new Fault(0, 3600, new Effect.RandomSlips(0.01)));
    try (OutputStream out = Files.newOutputStream(Path.of(capture))) {
      SimulatedStream.record(scenario, 3600, out);
    }
    run("convert", capture, "--output", rinex);
    run("check", capture, "--events", folder + "/events", "--json", folder + "/json");
    run("check", rinex, "--nav", capture, "--html", folder + "/html");
  }

  private static void run(String... arguments) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    if (Main.run(nowhere, nowhere, arguments) != Main.DONE) {
      throw new IllegalStateException("the rehearsal of " + arguments[0] + " failed");
    }
  }
}
