package io.epochwatch.cli;

import io.epochwatch.gnss.BadInputException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.StationSettings;
import io.epochwatch.input.Filter;
import io.epochwatch.input.InputFile;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.Problem;
import io.epochwatch.input.ReadResult;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationReader;
import io.epochwatch.kafka.Topics;
import io.epochwatch.report.Origin;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the engine over what a monitor has stored of a station. */
@Command(
    name = "report",
    sortOptions = false,
    description = {
      "Report on a monitored station, with the outputs of check.",
      "The epochs are read from Kafka, which keeps them for two days unless configured otherwise."
    },
    footer = {
      "",
      "Examples:",
      "  epochwatch report ESBC00DNK --from 2020-06-25 --to 2020-06-26 --xtr esbc.xtr",
      "  epochwatch report ESBC00DNK --from 2020-06-25T06:00  --html esbc.html"
    })
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "STATION", description = "As the status page names it.")
  private List<String> stations = new ArrayList<>();

  @Mixin private FilterOptions input = new FilterOptions();
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin private KafkaPortOption kafkaPort = new KafkaPortOption();
  @Mixin private ReportOptions output = new ReportOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    InputSet inputs = input.scan(List.of());
    output.validate(inputs, stations);
    KafkaSettings settings = kafka.visitor(kafkaPort.port());
    Topics.requirePresent(settings);
    Reporting reporting = new Reporting(output, inputs, spec.commandLine());
    List<Problem> problems = new ArrayList<>(inputs.problems());
    problems.addAll(inputs.navigation().damage());
    problems.forEach(problem -> reporting.complain(problem.toString()));
    return reporting.run(
        stations.stream().map(station -> new TopicSource(settings, inputs, station)).toList());
  }

  private record TopicSource(KafkaSettings settings, InputSet inputs, String station)
      implements Reporting.Source {
    @Override
    public List<InputFile> files() {
      return List.of();
    }

    @Override
    public Reporting.Reading read(Consumer<StationRecord> out, DoubleConsumer progress) {
      Filter filter = inputs.options().filter();
      long[] delivered = {0};
      out.accept(StationSettings.DEFAULT.withLeapSeconds(inputs.options().leapSeconds()));
      StationReader.Result result =
          StationReader.read(
              settings,
              station,
              Objects.requireNonNullElse(filter.from(), new GpsTime(Long.MIN_VALUE)),
              Objects.requireNonNullElse(filter.to(), new GpsTime(Long.MAX_VALUE)),
              inputs.prepare(
                  record -> {
                    delivered[0] += record instanceof Epoch ? 1 : 0;
                    out.accept(record);
                  }));
      progress.accept(1);
      if (delivered[0] == 0) {
        throw new BadInputException(station + ": " + whyEmpty(result));
      }
      List<String> damage =
          result.unreadable() == 0
              ? List.of()
              : List.of(station + ": " + result.unreadable() + " stored records cannot be read");
      return new Reporting.Reading(
          new Origin(List.of(Topics.EPOCHS), damage, inputs.navigation().warnings(), null),
          new ReadResult.Excluded(0, 0, 0, result.epochs() - delivered[0], 0));
    }

    private static String whyEmpty(StationReader.Result result) {
      if (result.epochs() > 0) {
        return "the filters leave no observations";
      }
      return result.otherEpochs() > 0
          ? "none of its " + result.otherEpochs() + " stored epochs lies between --from and --to"
          : "no epochs are stored under this name";
    }
  }
}
