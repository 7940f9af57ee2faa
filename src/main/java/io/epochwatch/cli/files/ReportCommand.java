package io.epochwatch.cli.files;

import io.epochwatch.batch.Batch;
import io.epochwatch.batch.Outputs;
import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.input.InputSet;
import io.epochwatch.kafka.KafkaSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code report} command. It reads a monitored station's stored epochs from Kafka, and writes
 * the same reports as {@code check} does for files.
 */
@Command(
    name = "report",
    sortOptions = false,
    description = {
      "Write the reports of 'epochwatch check' for a station that is being monitored.",
      "The epochs are read from Kafka, which keeps them for two days unless configured otherwise."
    },
    footer = {
      "",
      "Examples:",
      "  epochwatch report ESBC00DNK --from 2020-06-25 --to 2020-06-26 --xtr esbc.xtr",
      "  epochwatch report ESBC00DNK --from 2020-06-25T06:00 --html esbc.html"
    })
public final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "STATION",
      description = "The station's name, as on the status page.")
  private List<String> stations = new ArrayList<>();

  @Mixin private FilterOptions input = new FilterOptions();
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();
  @Mixin private ReportOptions output = new ReportOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    InputSet inputs = input.scan(List.of());
    Outputs outputs = output.outputs();
    outputs.validate(inputs, stations);
    KafkaSettings settings = kafka.ofRunningMonitor(kafkaPort.port());
    return new Batch(
            outputs,
            inputs,
            output.survey(),
            output.antennas(),
            spec.commandLine().getOut(),
            spec.commandLine().getErr())
        .checkStored(settings, stations);
  }
}
