package io.epochwatch.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Enu;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs {@code check} on neighbouring stations, and reads the coordinates in each of its outputs.
 */
class CoordinateCheckTest {
  private static final double SECONDS = 1200;

  @TempDir Path folder;

  @Test
  void aWrongBroadcastHeightFailsInEveryOutput() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    Simulated.capture(data, "EAST", station(1, 50, 10.2), SECONDS);
    Simulated.capture(
        data,
        "ROOF",
        station(2, 50, 10).with(new Fault(0, SECONDS, new Effect.WrongPosition(new Enu(0, 0, -2)))),
        SECONDS);
    Simulated.capture(data, "WEST", station(3, 50.1, 9.9), SECONDS);
    Simulated.capture(data, "ZONE", station(4, 40, 10), SECONDS);
    Path json = folder.resolve("report.json");
    Path html = folder.resolve("report.html");

    Cli run = Cli.run("check", data, "--json", json, "--html", html, "--fail-on", "coordinates");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err())
        .contains("ROOF: Coordinates", "ZONE: Coordinates could not be graded")
        .doesNotContain("EAST", "WEST");
    assertThat(run.out())
        .contains(
            "FAIL     Coordinates", "m too low against", "ellipsoidal height", "Coordinates m")
        .doesNotContain("\0");
    assertThat(Files.readString(html))
        .contains("m too low against", "Up offset, cm")
        .doesNotContain("\0");
    JsonNode report = new ObjectMapper().readTree(json.toFile());
    assertThat(report.get("baselines")).hasSize(3);
    assertThat(report.at("/stations/1/grades/coordinates/verdict").asText()).isEqualTo("fail");
    assertThat(report.at("/stations/1/coordinates/offsetMeters/up").asDouble())
        .isCloseTo(2, within(0.3));
    assertThat(report.at("/stations/1/assessment/fitness").asText()).isEqualTo("unfit");
    assertThat(report.at("/stations/1/assessment/advice").asText()).contains("antenna height");
    assertThat(report.at("/stations/0/assessment/fitness").asText()).isNotEqualTo("unfit");
    assertThat(report.at("/stations/3/coordinates/reason").asText()).isEqualTo("no_neighbour");
    assertThat(report.at("/stations/3/grades").has("coordinates")).isFalse();
  }

  /** The vector is that of RTKLIB's rnx2rtkp for the same day. */
  @Test
  void theHeaderOfAregIsTooLowByItsAntennaHeight() throws IOException {
    JsonNode report =
        report(
            SharedData.file("days/AREG00PER_R_20200010000_01D_30S_MO.crx.gz"),
            SharedData.file("days/AREQ00PER_R_20200010000_01D_30S_MO.crx.gz"),
            SharedData.file("days/brdc0010.20n.gz"),
            "--antex",
            SharedData.file("antex/igs08_1719.atx.gz"),
            "--systems",
            "G");

    assertVector(report.at("/baselines/0/vectorMeters"), 9.8609, 6.8036, -9.7648, 0.005);
    assertThat(report.at("/stations/0/coordinates/text").asText())
        .contains("44 cm too low against AREQ");
    assertThat(report.at("/stations/0/grades").has("coordinates")).isFalse();
  }

  /** Their antennas differ, and the files' orbits are broadcast. The vector is that of rnx2rtkp. */
  @Test
  void aBaselineOf288KilometresAgreesWithRtklib() throws IOException {
    JsonNode report =
        report(
            SharedData.file("days/CREU0770.10o.gz"),
            SharedData.file("days/EBRE0770.10o.gz"),
            SharedData.file("days/brdc0770.10n.gz"),
            "--antex",
            SharedData.file("antex/igs08_1719.atx.gz"));

    assertVector(
        report.at("/baselines/0/vectorMeters"), 118_099.8638, -231_640.6836, -124_485.1176, 0.015);
  }

  private static void assertVector(JsonNode vector, double x, double y, double z, double meters) {
    assertThat(
            new double[] {
              vector.get(0).asDouble(), vector.get(1).asDouble(), vector.get(2).asDouble()
            })
        .containsExactly(new double[] {x, y, z}, within(meters));
  }

  private static JsonNode report(Object... arguments) throws IOException {
    Cli run =
        Cli.run(Stream.concat(Stream.of("check", "--json", "-"), Stream.of(arguments)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out());
  }

  private static Scenario station(long seed, double latitude, double longitude) {
    return Scenario.healthy(seed, Simulated.START).at(latitude, longitude).every(30);
  }
}
