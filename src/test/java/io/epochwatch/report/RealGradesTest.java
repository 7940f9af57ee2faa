package io.epochwatch.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks the grades of whole days of real stations, some sound and some with many slips. */
class RealGradesTest {
  private static JsonNode station(String... files) throws IOException {
    Stream<Object> options = Stream.of("check", "--json", "-");
    Cli run = Cli.run(Stream.concat(options, Stream.of(files).map(SharedData::file)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out()).at("/stations/0");
  }

  private static JsonNode grades(String... files) throws IOException {
    return station(files).get("grades");
  }

  @ParameterizedTest
  @CsvSource({
    "pass, rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz, rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz",
    "pass, rinex/NYA100NOR_S_20241270000_01D_30S_MO.crx.gz, rinex/NYA100NOR_S_20241270000_01D_GN.rnx.gz",
    "pass, days/wsra0010.21d.gz, days/cbw10010.21n.gz",
    "pass, days/zimm0010.21o.gz, days/cbw10010.21n.gz",
    "fail, days/brus3010.03o.gz, days/brdc3010.03n.gz",
    "fail, days/garl3010.03o.gz, days/brdc3010.03n.gz"
  })
  void slipsHaveTheirVerdictAndThePositionPasses(String verdict, String observations, String orbits)
      throws IOException {
    JsonNode grades = grades(observations, orbits);
    assertThat(grades.at("/slips/verdict").asText()).isEqualTo(verdict);
    assertThat(grades.at("/position/verdict").asText()).isEqualTo("pass");
  }

  @Test
  void everySignalHasItsMultipathAboveTheMaskAndNotOnlyWhereItStoodInForAnother()
      throws IOException {
    JsonNode esbc =
        station(
            "rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz",
            "rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz");

    // Leaving out the satellites from 5° to 10° lowers each figure a little.
    assertThat(esbc.at("/systems/Galileo/signals"))
        .hasSize(5)
        .allSatisfy(
            signal ->
                assertThat(
                        signal.get("gradedMultipathMeters").asDouble()
                            / signal.get("longMultipathMeters").asDouble())
                    .isBetween(0.8, 1.0));
    assertThat(esbc.at("/systems/Galileo/signals/5Q/gradedMultipathMeters"))
        .isEqualTo(esbc.at("/grades/multipath/measured"));
    // This receiver gives a code for GPS 1W, but no phase.
    assertThat(esbc.at("/systems/GPS/signals/1W/gradedMultipathMeters").asDouble())
        .isBetween(0.17, 0.19);
  }

  @Test
  void eijsHasTheSameVerdictsWithOrbitsAndWithout() throws IOException {
    JsonNode with = grades("days/eijs0010.21d.gz", "days/cbw10010.21n.gz");
    JsonNode without = grades("days/eijs0010.21d.gz");
    for (String grade : List.of("epochs", "slips", "multipath")) {
      assertThat(without.at("/" + grade + "/verdict")).isEqualTo(with.at("/" + grade + "/verdict"));
    }
    assertThat(without.at("/multipath/measured").asDouble())
        .isCloseTo(with.at("/multipath/measured").asDouble(), within(0.01));
  }
}
