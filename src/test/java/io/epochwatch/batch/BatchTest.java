package io.epochwatch.batch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.rinex.Texts;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.survey.Survey;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that several stations in one run of {@code check} do not affect each other. */
class BatchTest {
  private static final Scenario HEALTHY = Simulated.healthy().every(30);

  @TempDir Path folder;

  @Test
  void eachStationGetsTheReportAndTheEventsThatItGetsAlone() throws IOException {
    Path first = Simulated.capture(folder, "AAAA", HEALTHY, 600);
    Path second = Simulated.capture(folder, "BBBB", HEALTHY.with(Fault.outage(60, 180)), 300);

    List<JsonNode> together = new ArrayList<>();
    for (JsonNode station : stations(folder)) {
      // Only the coordinates come from comparing the stations.
      ((ObjectNode) station.get("grades")).remove("coordinates");
      together.add(((ObjectNode) station).without("coordinates"));
    }
    assertThat(together).containsExactly(stations(first).get(0), stations(second).get(0));
    assertThat(events(folder)).contains("\"gap\"").isEqualTo(events(first) + events(second));
  }

  @Test
  void aCrashInOneStationIsOneLineAndHarmsNoOther() throws Exception {
    InputSet inputs =
        InputSet.scan(
            List.of(Simulated.capture(folder, "GOOD", HEALTHY, 90)),
            List.of(),
            ReadOptions.DEFAULT);
    Batch.Source faulty =
        new Batch.Source() {
          @Override
          public String station() {
            return "BAD";
          }

          @Override
          public List<InputFile> files() {
            return List.of();
          }

          @Override
          public Batch.Reading read(Consumer<StationRecord> out, DoubleConsumer progress) {
            throw new IllegalStateException("a fault");
          }
        };
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Outputs outputs =
        new Outputs(
            null,
            null,
            null,
            null,
            new AnubisOutputs(null, null, List.of()),
            new RequiredGrades(false, List.of(), false),
            false);

    int status =
        new Batch(
                outputs,
                inputs,
                Survey.NONE,
                AntennaCatalog.EMPTY,
                new PrintWriter(out),
                new PrintWriter(err))
            .run(List.of(faulty, new FileRecords(inputs, inputs.stations().get(0))));

    assertThat(status).isEqualTo(ExitStatus.CRASH);
    assertThat(err.toString()).hasLineCount(1).contains("BAD: internal error", "a fault");
    assertThat(out.toString()).startsWith("GOOD");
  }

  @Test
  void theOverviewPutsTheWorstFirst() throws IOException {
    Simulated.capture(folder, "AAAA", HEALTHY, 300);
    Simulated.capture(folder, "BBBB", HEALTHY.with(Fault.outage(60, 180)), 300);

    assertThat(Cli.run("check", folder).out())
        .containsPattern("All 2 reports, worst first\n.*\n +BBBB .* 60.00!.*\n +AAAA ");
  }

  @Test
  void aDamagedFileIsReportedAsPartialAndHarmsNoOtherStation() throws IOException {
    Path sound = Files.writeString(folder.resolve("GOOD.rnx"), Texts.file("GOOD", 0, 30, 60));
    String whole = Texts.file("HURT", 0, 30, 60) + Texts.epoch(90, 0, 2);
    Path cut = Files.writeString(folder.resolve("HURT.rnx"), whole);

    Cli run = Cli.run("check", cut, sound);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("HURT.rnx, line").doesNotContain("GOOD.rnx");
    assertThat(stations(folder))
        .extracting(
            each ->
                each.get("station").asText() + " " + each.get("epochs") + " " + each.get("partial"))
        .containsExactlyInAnyOrder("GOOD 3 false", "HURT 3 true");
  }

  private static JsonNode stations(Path input) throws IOException {
    return new ObjectMapper()
        .readTree(Cli.run("check", input, "--json", "-").out())
        .get("stations");
  }

  private static String events(Path input) {
    return Cli.run("check", input, "--events", "-").out();
  }
}
