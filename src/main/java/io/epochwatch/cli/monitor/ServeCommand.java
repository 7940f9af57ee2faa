package io.epochwatch.cli.monitor;

import io.epochwatch.cli.lifecycle.ServiceLifecycle;
import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * The {@code serve} command. It runs only the serve role, which reads the results from an external
 * Kafka cluster and offers the metrics, API, status page, notifications and periodic reports.
 */
@Command(
    name = "serve",
    sortOptions = false,
    description = {
      "Serve the stations' metrics, the JSON API and the status page from Kafka.",
      "It also sends the notifications and writes the reports that the configuration asks for."
    })
public final class ServeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private HttpOption http = new HttpOption();

  @Override
  public Integer call() throws InterruptedException {
    Config config = Config.loadWithoutSources(kafka.config);
    try (ServiceLifecycle lifecycle = new ServiceLifecycle()) {
      Roles roles = Roles.withServe(config, lifecycle);

      String url = roles.listen(http.settings(config.http()));
      roles.connect(kafka);
      roles.serve();
      roles.followIngesters();
      roles.writeReports();
      roles.printAddresses(spec.commandLine().getOut(), url);
      return roles.await();
    }
  }
}
