package io.epochwatch.qc.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.event.Cause;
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
