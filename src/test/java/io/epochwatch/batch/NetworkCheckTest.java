package io.epochwatch.batch;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code check} on several stations, three of which are jammed for five minutes. */
class NetworkCheckTest {
  @TempDir static Path stations;
  @TempDir Path out;

  @BeforeAll
  static void record() throws IOException {
    List<String> names = List.of("AAAA", "BBBB", "C&CC", "DDDD");
    for (int i = 0; i < names.size(); i++) {
      Scenario scenario = Scenario.healthy(i, Simulated.START).at(52, 4 + 0.2 * i * i).every(30);
      Fault jam = new Fault(600, i < 3 ? 900 : 0, Effect.Interference.onL1(8));
      Simulated.capture(stations, names.get(i), scenario.with(jam), 1500);
    }
  }

  @Test
  void theIncidentComesBeforeTheStationsInEveryOutput() throws IOException {
    Path events = out.resolve("events");
    Path json = out.resolve("json");
    Path html = out.resolve("html");

    Cli run = Cli.run("check", stations, "--events", events, "--json", json, "--html", html);

    assertThat(run.out())
        .startsWith("1 incident  4 stations were compared at ")
        .containsSubsequence(
            "01:10:30  Interference on L1",
            "L1 C/N0 is down 8 dB",
            "Stations  AAAA, BBBB, C&CC\n",
            "\nAAAA ",
            "\nDDDD ",
            "worst first")
        .endsWith("1 incident among these stations: see the top of this report.\n");
    assertThat(Files.readAllLines(events).subList(0, 2))
        .satisfiesExactly(
            open ->
                assertThat(open)
                    .contains("\"kind\":\"interference\",\"state\":\"open\"", "\"recorded\""),
            closed -> assertThat(closed).contains("\"state\":\"closed\""));
    JsonNode incidents = new ObjectMapper().readTree(json.toFile()).path("incidents");
    assertThat(incidents).hasSize(1);
    assertThat(incidents.at("/0/stations")).hasToString("[\"AAAA\",\"BBBB\",\"C&CC\"]");
    assertThat(html)
        .content()
        .containsSubsequence(
            "worst first", "<h2>1 incident</h2>", "AAAA, BBBB, C&amp;CC", "<h1>AAAA</h1>");
  }

  @Test
  void twoStationsAreTooFewForAnIncident() {
    Cli run =
        Cli.run(
            "check", stations.resolve("AAAA.rtcm3"), stations.resolve("BBBB.rtcm3"), "--json", "-");

    assertThat(run.out()).contains("cn0_drop_band").doesNotContain("incident");
  }

  @Test
  void aSearchThatFindsNothingSaysSo() {
    assertThat(Cli.run("check", stations, "--to", "2025-03-05T01:05:00").out())
        .startsWith("No incidents  4 stations");
  }

  @Test
  void blocksBeyondTheMemoryAreReadBackFromDisk() throws IOException {
    try (BlockStore blocks = new BlockStore(2)) {
      List<byte[]> contents = List.of(new byte[] {1}, new byte[] {2, 3, 4}, new byte[] {5, 6});
      List<BlockStore.Block> kept = contents.stream().map(blocks::keep).toList();

      for (int index : List.of(2, 0, 1)) {
        assertThat(kept.get(index).read().array()).isEqualTo(contents.get(index));
      }
    }
  }
}
