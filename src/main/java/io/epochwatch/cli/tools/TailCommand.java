package io.epochwatch.cli.tools;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicPrinter;
import io.epochwatch.output.ExitStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code tail} command. It prints a running monitor's events, incidents, coordinates, statuses
 * or epochs from Kafka, one JSON object a line.
 */
@Command(
    name = "tail",
    sortOptions = false,
    description =
        "Print a running monitor's events, incidents, coordinates, statuses or epochs, one JSON"
            + " object a line.",
    footer = {"", "Example:", "  epochwatch tail events --from-start --no-follow --station WTZR"})
public final class TailCommand implements Callable<Integer> {
  private enum Kind {
    events(Topic.EVENTS),
    incidents(Topic.INCIDENTS),
    coordinates(Topic.COORDINATES),
    status(Topic.STATUS),
    epochs(Topic.EPOCHS);

    final Topic topic;

    Kind(Topic topic) {
      this.topic = topic;
    }
  }

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "events|incidents|coordinates|status|epochs",
      description = "What to print.")
  private Kind kind = Kind.events;

  @Option(
      names = "--station",
      paramLabel = "NAME",
      description =
          "Print only this station, or the incidents that affect it; * and ? are wildcards. Repeatable.")
  private List<String> stations = new ArrayList<>();

  @Option(
      names = "--from-start",
      description = "Begin with the oldest record that Kafka holds, instead of the last few.")
  private boolean fromStart;

  @Option(names = "--no-follow", description = "Stop at the present end of the topic.")
  private boolean noFollow;

  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();

  @Override
  public Integer call() throws InterruptedException {
    KafkaSettings settings = kafka.ofRunningMonitor(kafkaPort.port());
    Predicate<String> wanted =
        station ->
            stations.isEmpty()
                || stations.stream().anyMatch(name -> MountpointPatterns.matches(name, station));
    new TopicPrinter(kind.topic, wanted, spec.commandLine().getOut(), spec.commandLine().getErr())
        .print(settings, fromStart, !noFollow);
    return ExitStatus.DONE;
  }
}
