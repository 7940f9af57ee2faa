package io.epochwatch.cli.monitor;

import io.epochwatch.cli.lifecycle.ServiceLifecycle;
import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import io.epochwatch.kafka.transaction.HangingTransactionRepair;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * The {@code process} command. It runs only the process role, which checks the epochs in an
 * external Kafka cluster and writes events, statuses and incidents.
 */
@Command(
    name = "process",
    sortOptions = false,
    description = {
      "Check the epochs in Kafka, and write events, statuses and incidents.",
      "Instances share the stations and take over each other's state. Each needs its own"
          + " --data-dir."
    })
public final class ProcessCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private HttpOption http = new HttpOption();
  @Mixin private DataOption data = new DataOption();
  @Mixin private SettleOption settle = new SettleOption();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Config config = Config.loadWithoutSources(kafka.config);
    try (ServiceLifecycle lifecycle = new ServiceLifecycle()) {
      Roles roles = Roles.withoutServe(config, lifecycle);
      String url = roles.listen(http.settings(config.http()));
      roles.connect(kafka);
      if (settle.wanted) {
        roles.settle(HangingTransactionRepair.Scope.OWN);
      }
      roles.process(data.directory(config.kafka()));
      spec.commandLine().getOut().println("Metrics      " + url + "/metrics");
      return roles.await();
    }
  }
}
