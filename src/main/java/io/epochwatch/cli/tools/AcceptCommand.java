package io.epochwatch.cli.tools;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.kafka.ClusterAdmin;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationReader;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code accept} command. It makes a running monitor discard a station's learnt baselines and
 * learn them again, for example after the antenna was replaced.
 */
@Command(
    name = "accept",
    sortOptions = false,
    description = {
      "Accept a station's present behaviour as its new normal.",
      "The station forgets what it has learnt and warms up again. Use it after a deliberate change,"
          + " such as a new antenna."
    })
public final class AcceptCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "STATION",
      description = "The station's name, as on the status page.")
  private List<String> stations = new ArrayList<>();

  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();

  @Override
  public Integer call() throws InterruptedException {
    KafkaSettings settings = kafka.ofRunningMonitor(kafkaPort.port());
    for (String station : stations) {
      if (!StationReader.isKnown(settings, station)) {
        throw new BadInputException("the monitor has no station " + Text.printable(station));
      }
    }
    ClusterAdmin.send(
        settings,
        stations,
        new AcceptNormal(),
        station -> spec.commandLine().getOut().println(station + " is learning its new normal."));
    return ExitStatus.DONE;
  }
}
