package io.epochwatch.cli.monitor;

import io.epochwatch.cli.lifecycle.ServiceLifecycle;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.config.Config;
import io.epochwatch.config.HttpSection;
import io.epochwatch.config.StationOptions;
import io.epochwatch.config.StreamSource;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.ingest.ConfiguredStations;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.serve.ConsoleReporter;
import io.epochwatch.sim.DemoNetwork;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import io.epochwatch.station.StationSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The {@code demo} command. It starts a caster with simulated stations and scripted faults, and
 * monitors them over real NTRIP and Kafka as {@code run} would.
 */
@Command(
    name = "demo",
    sortOptions = false,
    description = "Monitor eighteen simulated stations with scripted faults.")
public final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private HttpOption http = new HttpOption();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Keep the data in this folder. Without it, they are deleted at the end.")
  private @Nullable Path keptDirectory;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    Integer port = kafkaPort.port();
    try (ServiceLifecycle lifecycle = new ServiceLifecycle()) {
      Path directory = keptDirectory == null ? temporaryDirectory(lifecycle) : keptDirectory;
      Roles roles = Roles.withServe(Config.of(List.of()), lifecycle);
      String url = roles.listen(http.settings(HttpSection.DEFAULT));
      out.println("Starting Kafka and a caster with eighteen SIMULATED stations...");
      roles.startEmbeddedBroker(directory, port, "");
      GpsTime start = LiveNetwork.nextSecond();
      LiveNetwork network = lifecycle.own(new LiveNetwork(DemoNetwork.scenarios(start)));
      ReplayCaster caster = lifecycle.own(ReplayCaster.onLoopback(network.mountpoints()));
      out.println();
      List<StreamSource> streams = new ArrayList<>();
      for (DemoNetwork.Member member : DemoNetwork.members(start)) {
        out.printf("  %-12s  %s%n", member.name(), member.script());
        SourceUrl source = SourceUrl.parse(caster.url(member.name()));
        streams.add(new StreamSource(member.name(), "simulator", source, simulated()));
      }
      out.printf("  %-12s  %s%n", "All", DemoNetwork.sharedScript(start));
      out.println();
      RunCommand.monitor(
          roles,
          new ConfiguredStations(Config.of(streams)),
          directory,
          new ConsoleReporter(out, true),
          () -> RunCommand.printAddresses(out, url, roles, directory));
      return roles.await();
    }
  }

  private static Path temporaryDirectory(ServiceLifecycle lifecycle) throws IOException {
    Path directory = Files.createTempDirectory("epochwatch-demo");
    lifecycle.<AutoCloseable>own(() -> Utils.delete(directory.toFile()));
    return directory;
  }

  private static StationOptions simulated() {
    StationSettings usual = StationSettings.DEFAULT;
    return StationOptions.DEFAULT.withSettings(
        new StationSettings(
            usual.elevationMaskDegrees(), null, Map.of(), usual.leapSeconds(), true));
  }
}
