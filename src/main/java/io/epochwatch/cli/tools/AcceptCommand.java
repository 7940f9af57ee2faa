package io.epochwatch.cli.tools;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.cli.option.KafkaPortOption;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.kafka.ClusterAdmin;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StatusFollower;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
  /**
   * The causes that are not judged against the station's normal, so that accepting cannot end them.
   */
  private static final Set<String> ABSOLUTE_FAULTS =
      Set.of("stream_down", "wrong_position", "unusable_stream", "frozen", "mixed_sources");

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
    Map<String, StationStatus> statuses = StatusFollower.latest(settings);
    for (String station : stations) {
      if (!statuses.containsKey(station)) {
        throw new BadInputException("the monitor has no station " + Text.printable(station));
      }
    }
    ClusterAdmin.send(
        settings,
        stations,
        new AcceptNormal(),
        station ->
            describe(Objects.requireNonNull(statuses.get(station)))
                .forEach(spec.commandLine().getOut()::println));
    return ExitStatus.DONE;
  }

  /** Says which of the problems in the station's last status are accepted, and which are not. */
  static List<String> describe(StationStatus status) {
    List<String> lines =
        new ArrayList<>(List.of(status.station() + " is learning its new normal."));
    List<ProblemStatus> problems = status.health().problems();
    for (ProblemStatus problem : problems) {
      lines.add(
          (!ABSOLUTE_FAULTS.contains(problem.cause())
                  ? "  Accepted: "
                  : "  Not ended by accepting: ")
              + Text.printable(problem.text()));
    }
    if (problems.isEmpty()) {
      lines.add("  It had no problem to accept.");
    }
    if (problems.stream().anyMatch(problem -> problem.cause().equals(Cause.POSITION_SHIFT.key()))) {
      lines.add(
          "  Warning: the antenna has moved, so the coordinates that the station broadcasts are now wrong, unless you have already corrected them. Every rover inherits the error. Survey the new position, and enter it in the receiver, your correction service and Epochwatch's configuration.");
    }
    return lines;
  }
}
