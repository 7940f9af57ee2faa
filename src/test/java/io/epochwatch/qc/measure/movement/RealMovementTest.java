package io.epochwatch.qc.measure.movement;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Enu;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.measure.slip.Recording;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests movement detection on real GPS-only receivers, whose few, noisy satellites are the hardest
 * case.
 */
class RealMovementTest {
  @ParameterizedTest
  @ValueSource(strings = {"CREU", "EBRE"})
  void twoSatellitesThatStepAtFourStationsAreNoMovement(String station) {
    Recording day = Recording.of("days/" + station + "0770.10o.gz", "days/brdc0770.10n.gz");
    assertThat(day.findings(Displacement.class)).isEmpty();
  }

  @Test
  void aStillAntennaUnderEightSatellitesHasNotMoved() {
    Recording still =
        Recording.of(
            SharedData.caseFile("files/07590920.05o"), SharedData.caseFile("files/07590920.05n"));
    assertThat(still.findings()).noneMatch(Displacement.class::isInstance);
  }

  @ParameterizedTest
  @CsvSource({
    "CREU0770.10o.gz, brdc0770.10n.gz, 1, 0.4",
    "CREU0770.10o.gz, brdc0770.10n.gz, 10, 2",
    "UPC10770.11o.gz, brdc0770.11n.gz, 1, 0.06",
    "UPC10770.11o.gz, brdc0770.11n.gz, 10, 3.4",
    "UPC10770.11o.gz, brdc0770.11n.gz, 60, 0.3"
  })
  void aPlantedMovementIsMeasuredAndIsTheOnlyProblem(
      String observations, String navigation, int epochs, double meters) {
    Recording moved =
        Recording.of("days/" + observations, "days/" + navigation)
            .keep(epoch -> epoch >= 400 && epoch < 1200)
            .moved(
                epoch ->
                    new Enu(meters * Math.max(0, Math.min(1, (epoch - 400.0) / epochs)), 0, 0));
    Run run = new Run();
    moved.records().forEach(run);

    assertThat(run.causes()).containsExactly(Cause.POSITION_SHIFT);
    List<Displacement> found = run.findings(Displacement.class);
    assertThat(found).hasSize(1);
    assertThat(found.get(0).offset().minus(new Enu(meters, 0, 0)).length()).isLessThan(meters / 3);
  }
}
