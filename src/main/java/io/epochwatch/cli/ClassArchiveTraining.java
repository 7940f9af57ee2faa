package io.epochwatch.cli;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.output.ExitStatus;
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
import java.util.zip.GZIPOutputStream;

/**
 * A training run for the JVM's class data sharing (AppCDS). It runs the file commands once on
 * simulated data, and the launcher saves the classes that were loaded in an archive. That archive
 * halves the start-up time of a file check.
 */
public final class ClassArchiveTraining {
  private ClassArchiveTraining() {}

  /** Runs the commands, which write their files into the working directory. */
  public static void main(String[] args) throws IOException {

    String capture = "SIM.rtcm3";
    String rinex = "SIM.rnx";
    Scenario scenario =
        Scenario.healthy(1, GpsTime.parse("2025-03-05T00:30:00"))
            .every(30)
            .with(Fault.outage(300, 400), new Fault(0, 3600, new Effect.RandomSlips(0.01)));
    try (OutputStream out = Files.newOutputStream(Path.of(capture))) {
      SimulatedStream.record(scenario, 3600, out);
    }
    run("convert", capture, "--output", rinex);
    run("check", capture, "--events", "SIM.events", "--json", "SIM.json");
    run("check", rinex, "--nav", capture, "--html", "SIM.html");
    Path config =
        Files.writeString(
            Path.of("anubis.xml"),
            """
            <config>
              <inputs><rinexo>SIM.rnx</rinexo><rinexn>SIM.rtcm3</rinexn></inputs>
              <outputs><xtr>SIM.xtr</xtr><xml>SIM.xml</xml><rinexn>SIM.nav</rinexn></outputs>
            </config>
            """);
    run("anubis", "-x", config.toString());
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(Path.of("SIM.rnx.gz")))) {
      Files.copy(Path.of(rinex), out);
    }
    run("check", "SIM.rnx.gz", "SIM.nav");
  }

  private static void run(String... arguments) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    if (Main.run(nowhere, nowhere, arguments) != ExitStatus.DONE) {
      throw new IllegalStateException("the training run of " + arguments[0] + " failed");
    }
  }
}
