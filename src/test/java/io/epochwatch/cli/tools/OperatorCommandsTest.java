package io.epochwatch.cli.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.serve.FakeStation;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests what {@code accept} prints and what {@code silence} refuses, which needs no Kafka. */
class OperatorCommandsTest {
  @Test
  void acceptSaysWhatItEndsAndWarnsOfTheCoordinatesOnlyAfterAMovement() {
    FakeStation station =
        new FakeStation("ROOF")
            .degraded(Cause.OBSTRUCTION, "", "Weak in the north")
            .degraded(Cause.WRONG_POSITION, "", "40 m off");
    assertThat(AcceptCommand.describe(station.at(Instant.EPOCH)))
        .containsExactly(
            "ROOF is learning its new normal.",
            "  Accepted: Weak in the north",
            "  Not ended by accepting: 40 m off");

    station.degraded(Cause.POSITION_SHIFT, "", "Moved by 0.3 m");
    assertThat(String.join("\n", AcceptCommand.describe(station.at(Instant.EPOCH))))
        .contains(
            "Accepted: Moved by 0.3 m", "coordinates that the station broadcasts are now wrong");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A --for 2 | a time with its unit",
        "A --for 1.5h | a time with its unit",
        "A --for 0m | a time with its unit",
        "A --for 366d | at most 365d",
        "A --reason Mast | such as --for 2h",
        "--for 2h | name the stations",
        "--end | name the stations",
        "A --end --for 2h | --end takes neither"
      })
  void silenceRefusesWhatItCannotUnderstand(String arguments, String cause) {
    Cli cli = Cli.run((Object[]) ("silence --kafka-port 0 " + arguments).split(" ", -1));

    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains(cause);
  }
}
