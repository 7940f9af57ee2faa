package io.epochwatch.qc.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.status.StationStatus.HealthStatus;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that real interference is reported, and that the quirks of real receivers are not. */
class RealEventsTest {
  @ParameterizedTest
  @CsvSource({
    "days/tlse0440.16d.Z, CN0_DROP_BAND, 2016-02-13T12:05:00, 1500",
    "days/hust-a.obs.gz, CN0_DROP_ALL, 2025-04-18T00:32:00, 90",
    "days/hust-b.obs.gz, SIGNAL_LOST, 2025-04-26T01:43:00, 150"
  })
  void interferenceIsReportedWhileItLasts(String file, Cause cause, String from, int seconds) {
    Run run = Run.of(file);

    assertThat(run.causes()).contains(cause);
    // hust-a truly lacks most epochs of its first quarter of an hour.
    assertThat(run.alarms())
        .filteredOn(
            change ->
                change.problems().stream()
                    .anyMatch(problem -> problem.cause() != Cause.MISSING_EPOCHS))
        .allSatisfy(
            change ->
                assertThat(change.time().secondsSince(GpsTime.parse(from)))
                    .isBetween(0.0, (double) seconds));
  }

  /**
   * Each row gives a span of time, and the text of the one change of health in it that names a
   * problem. The station must be ok again within the span.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "AMC400USA_R_20200010000_01D_30S_MO.crx.gz; 2020-01-01T00:00:00; 330; 110;"
            + " L2 C/N0 down \\d+ dB on all GPS satellites: interference likely",
        "AMC400USA_R_20200020000_01D_30S_MO.crx.gz; 2020-01-02T03:00:00; 1030; 8;"
            + " L2 C/N0 down \\d+ dB on all GPS satellites: interference likely",
        "BELE00BRA_R_20203030000_01D_30S_MO.crx.gz; 2020-10-29T11:00:00; 60; 22;"
            + " C/N0 down \\d dB on [^:]*",
        "irkm0440.16o.Z; 2016-02-13T03:10:00; 60; 2; L1 C/N0 down 10 dB on all satellites",
        "sirt049l.19d.gz; 2019-02-18T11:00:00; 15; 10;"
            + " L2 C/N0 down 10 dB on all GLONASS satellites: interference likely",
        "tn312420_30s.21o.gz; 2021-08-30T08:00:00; 60; 1;"
            + " GPS is gone from all 10 satellites, while other systems are tracked"
      })
  void aRealFaultIsOneProblemFromItsStartToItsEnd(
      String file, String from, int spanMinutes, int leastMinutes, String text) {
    GpsTime start = GpsTime.parse(from);
    List<HealthChange> changes =
        Run.of("days/" + file).findings(HealthChange.class).stream()
            .filter(change -> change.previous() != HealthState.WARMING_UP)
            .filter(change -> !change.time().isBefore(start))
            .filter(change -> change.time().secondsSince(start) <= 60 * spanMinutes)
            .toList();
    assertThat(changes)
        .extracting(HealthChange::state)
        .containsExactly(HealthState.DEGRADED, HealthState.OK);
    assertThat(changes.get(0).problems()).hasSize(1);
    assertThat(changes.get(0).problems().get(0).text()).matches(text);
    assertThat(changes.get(1).time().secondsSince(changes.get(0).time()))
        .isGreaterThanOrEqualTo(60 * leastMinutes);
  }

  /** GLONASS L1 is jammed for a few minutes in nearly every hour of the day. */
  @Test
  void hourlyBurstsAreEventsOfTheirOwnAndOneRecurringProblem() {
    Run run = Run.of("days/ARHT00ATA_R_20200010000_01D_30S_MO.crx.gz");
    List<String> texts = run.alarms().stream().map(one -> one.problems().get(0).text()).toList();
    assertThat(texts).hasSizeGreaterThan(35);
    assertThat(texts.get(1)).endsWith("interference likely");
    assertThat(texts.get(2)).endsWith("It keeps recurring: 3 times in 58 min");
    assertThat(texts.get(texts.size() - 1))
        .contains("recurring: " + texts.size() + " times in 23 h");
    HealthStatus health =
        StationEngine.restore("TEST", run.engine().snapshot(), event -> {}).status().health();
    assertThat(health.state()).isEqualTo("ok");
    assertThat(health.recurring()).extracting(ProblemStatus::subject).containsExactly("L1");
  }

  @Test
  void aCasterThatServesAnotherBaseIsAnotherPlaceUntilTheFirstIsBack() {
    Run run = Run.of("days/sacr-vz.obs.gz", "days/21_09_01_06_41_38_brdc.nav.gz");
    List<HealthChange> changes = run.findings(HealthChange.class);
    assertThat(run.causes()).containsExactly(Cause.METADATA_CHANGE, Cause.POSITION_SHIFT);
    assertThat(changes).hasSize(4);
    assertThat(changes.get(2).problems())
        .extracting(Problem::text)
        .containsExactly(
            "The data now come from another place: the code position is 25.6 km from its normal."
                + " The declared position moved with it, so the caster has switched to another base");
    assertThat(changes.get(3).state()).isEqualTo(HealthState.OK);
    assertThat(changes.get(3).time().secondsSince(GpsTime.parse("2021-09-01T07:04:37")))
        .isBetween(0.0, 60.0);
  }

  /**
   * In order: a receiver that acquires again after a gap, a day without orbits on which few
   * satellites are high for an hour, and a receiver that rarely tracks low Galileo and BeiDou.
   */
  @Tag("long")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "days/BRAZ00BRA_R_20200020000_01D_30S_MO.crx.gz",
        "days/BRUX00BEL_R_20203030000_01D_30S_MO.crx.gz",
        "days/ALIC00AUS_R_20200010000_01D_30S_MO.crx.gz"
            + " days/ALIC00AUS_R_20200020000_01D_30S_MO.crx.gz days/brdc0010.20n.gz"
            + " days/WUM0MGXFIN_20200010000_01D_15M_ORB.SP3.gz"
            + " days/WUM0MGXFIN_20200020000_01D_15M_ORB.SP3.gz"
      })
  void whatOnlyLooksLikeAFaultRaisesNoProblem(String files) {
    assertThat(Run.of(files.split(" ", -1)).alarms()).isEmpty();
  }

  /** Lock flags on low L5 without orbits, and a smoothed code. */
  @ParameterizedTest
  @ValueSource(strings = {"days/zimm0030.21o.gz", "days/galb3450.04o.gz days/brdc3450.04n.gz"})
  void receiverQuirksRaiseNoProblem(String files) {
    assertThat(Run.of(files.split(" ", -1)).alarms()).isEmpty();
  }

  @Test
  void phasesThatWrapAtAClockJumpAreNoMultipath() {
    Run run = Run.of("days/FLNM2111.15o.gz");

    assertThat(run.alarms()).isEmpty();
    assertThat(
            run.engine()
                .tally()
                .signal(Signal.of(GnssSystem.GPS, "1C"))
                .longMultipathMeters()
                .value())
        .isBetween(0.05, 1.0);
  }
}
