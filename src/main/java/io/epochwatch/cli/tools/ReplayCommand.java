package io.epochwatch.cli.tools;

import io.epochwatch.cli.lifecycle.ServiceLifecycle;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.sim.CaptureMountpoint;
import io.epochwatch.sim.DemoNetwork;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.Mountpoint;
import io.epochwatch.sim.ReplayCaster;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code replay} command. It runs an NTRIP caster that serves RTCM 3 captures or simulated
 * stations, for trying out a monitor or any other NTRIP client.
 */
@Command(
    name = "replay",
    sortOptions = false,
    description = {
      "Serve RTCM 3 captures, or simulated stations, as an NTRIP caster.",
      "Each file becomes a mountpoint named after it, and each client gets it from the start."
    },
    footer = {
      "",
      "Example:",
      "  epochwatch replay base.rtcm3 --speed 10 &",
      "  epochwatch run ntrip://127.0.0.1:2101/base --date 2024-08-18"
    })
public final class ReplayCommand implements Callable<Integer> {
  private static final int MAX_SIMULATED = 5000;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "RTCM 3 captures.")
  private List<Path> files = new ArrayList<>();

  @Option(names = "--port", paramLabel = "N", description = "The port to listen on. Default: 2101.")
  private int port = 2101;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The address to listen on. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "Play the captures at X times real time. Default: 1.")
  private double speed = 1;

  @Option(
      names = "--simulate",
      paramLabel = "N",
      description = "Also serve N healthy simulated stations, SIM0001 and on.")
  private int simulated;

  @Option(names = "--demo", description = "Also serve the demo's stations, with their faults.")
  private boolean demo;

  @Override
  public Integer call() throws IOException, InterruptedException {
    validate();
    List<Mountpoint> mountpoints = new ArrayList<>(CaptureMountpoint.ofFiles(files, speed));
    Map<String, Scenario> scenarios = new LinkedHashMap<>(LiveNetwork.healthy(simulated));
    if (demo) {
      scenarios.putAll(DemoNetwork.scenarios(LiveNetwork.nextSecond()));
    }
    try (ServiceLifecycle lifecycle = new ServiceLifecycle()) {
      mountpoints.addAll(lifecycle.own(new LiveNetwork(scenarios)).mountpoints());
      ReplayCaster caster =
          lifecycle.own(new ReplayCaster(new InetSocketAddress(host, port), mountpoints));
      for (Mountpoint mountpoint : mountpoints) {
        spec.commandLine()
            .getOut()
            .println("ntrip://" + host + ":" + caster.port() + "/" + mountpoint.name());
      }
      lifecycle.await();
    }
    return ExitStatus.DONE;
  }

  private void validate() {
    if (files.isEmpty() && simulated == 0 && !demo) {
      throw new BadInputException("nothing to serve: name a capture, or give --simulate or --demo");
    }
    if (!(speed > 0)) {
      throw new BadInputException("--speed must be above 0");
    }
    if (port < 0 || port > 65_535) {
      throw new BadInputException("--port must be from 0 to 65535");
    }
    if (simulated < 0 || simulated > MAX_SIMULATED) {
      throw new BadInputException("--simulate must be from 0 to " + MAX_SIMULATED);
    }
  }
}
