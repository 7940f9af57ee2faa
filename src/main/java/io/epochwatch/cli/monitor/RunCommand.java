package io.epochwatch.cli.monitor;

import io.epochwatch.cli.lifecycle.ServiceLifecycle;
import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.config.Config;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.ingest.ConfiguredStations;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.transaction.HangingTransactionRepair;
import io.epochwatch.serve.ConsoleReporter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * The {@code run} command. It monitors stations with all three roles (ingest, process and serve) in
 * one process, on an embedded Kafka broker unless {@code --kafka} names a cluster.
 */
@Command(
    name = "run",
    sortOptions = false,
    description = {
      "Monitor stations: ingest, process and serve in one process.",
      "Prints one line for each change of a station's state and for each incident, until Ctrl-C."
    },
    footer = {
      "",
      "Examples:",
      "  epochwatch run ntrip://user:password@caster.example.org:2101/MOUNT",
      "  epochwatch run --config network.yaml --http 0.0.0.0:8101",
      "  epochwatch run base.rtcm3 --date 2024-08-18 --speed 10"
    })
public final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private SourceOptions sources = new SourceOptions();
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private HttpOption http = new HttpOption();
  @Mixin private DataOption data = new DataOption();
  @Mixin private SettleOption settle = new SettleOption();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Config config = sources.load(kafka.config);
    Path directory = data.directory(config.kafka());
    ConfiguredStations configuredStations =
        new ConfiguredStations(config, directory.resolve("nav"));
    String servers = kafka.servers(config.kafka());
    if (servers != null && kafkaPort.port() != null) {
      throw new BadInputException("--kafka-port is the embedded broker's, which --kafka replaces");
    }
    PrintWriter out = spec.commandLine().getOut();
    try (ServiceLifecycle lifecycle = new ServiceLifecycle()) {
      Roles roles = Roles.withServe(config, lifecycle);

      String url = roles.listen(http.settings(config.http()));
      if (servers == null) {
        roles.startEmbeddedBroker(directory, kafkaPort.port(), kafka.prefix(config.kafka()));
      } else {
        roles.connect(kafka);
        if (settle.wanted) {
          roles.settle(HangingTransactionRepair.Scope.OWN);
        }
      }
      monitor(
          roles,
          configuredStations,
          directory,
          new ConsoleReporter(out, false),
          () -> printAddresses(out, url, roles, directory));
      return roles.await();
    }
  }

  /**
   * Starts serve, process and ingest in that order. They stop in reverse, so the input stops first.
   */
  static void monitor(
      Roles roles,
      ConfiguredStations configuredStations,
      Path directory,
      ConsoleReporter reporter,
      Runnable beforeData)
      throws IOException, InterruptedException {
    roles.serve();
    roles.printEvents(reporter);
    roles.writeReports();
    beforeData.run();
    roles.process(directory);
    roles.ingest(configuredStations);
  }

  static void printAddresses(PrintWriter out, String url, Roles roles, Path directory) {
    roles.printAddresses(out, url);
    out.println(
        "Kafka        "
            + roles.kafka().servers()
            + ", events on "
            + roles.kafka().name(Topic.EVENTS));
    out.println("Data         " + directory.toAbsolutePath().normalize());
    out.println("Ctrl-C stops it.");
    out.println();
  }
}
