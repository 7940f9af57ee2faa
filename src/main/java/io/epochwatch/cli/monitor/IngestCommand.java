package io.epochwatch.cli.monitor;

import io.epochwatch.cli.lifecycle.ServiceLifecycle;
import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import io.epochwatch.ingest.ConfiguredStations;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * The {@code ingest} command. It runs only the ingest role, which reads the stations' streams and
 * writes their epochs to an external Kafka cluster.
 */
@Command(
    name = "ingest",
    sortOptions = false,
    description = {
      "Read the stations' streams, and write their epochs to Kafka.",
      "Instances with the same configuration share the stations, and take over from each other."
    })
public final class IngestCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private SourceOptions sources = new SourceOptions();
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private HttpOption http = new HttpOption();

  @Override
  public Integer call() throws InterruptedException {
    Config config = sources.load(kafka.config);
    ConfiguredStations configuredStations = new ConfiguredStations(config);
    try (ServiceLifecycle lifecycle = new ServiceLifecycle()) {
      Roles roles = Roles.withoutServe(config, lifecycle);
      String url = roles.listen(http.settings(config.http()));
      roles.connect(kafka);
      roles.ingest(configuredStations);
      spec.commandLine().getOut().println("Metrics      " + url + "/metrics");
      return roles.await();
    }
  }
}
