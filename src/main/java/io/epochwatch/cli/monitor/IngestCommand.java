package io.epochwatch.cli.monitor;

import io.epochwatch.cli.lifetime.ServiceLifecycle;
import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import io.epochwatch.ingest.ConfiguredStations;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The ingest role alone. */
@Command(
    name = "ingest",
    sortOptions = false,
    description = {
      "Read streams into Kafka.",
      "Instances with the same configuration share the stations, and take over from each other."
    })
public final class IngestCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private SourceOptions sources = new SourceOptions();
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private HttpOption http = new HttpOption();

  @Override
  public Integer call() throws InterruptedException {
    ConfiguredStations catalog = sources.catalog(kafka.config);
    Config config = catalog.config();
    try (ServiceLifecycle lifetime = new ServiceLifecycle()) {
      Roles roles = Roles.withoutServe(config, lifetime);
      String url = roles.listen(http.settings(config.http()));
      roles.connect(kafka);
      roles.ingest(catalog);
      spec.commandLine().getOut().println("Metrics      " + url + "/metrics");
      return roles.await();
    }
  }
}
