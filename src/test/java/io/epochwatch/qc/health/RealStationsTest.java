package io.epochwatch.qc.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.slip.Station;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the health checks on real stations' files, both untouched and with planted faults. */
class RealStationsTest {
  private static final String ESBC = "rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz";
  private static final String ESBC_ORBITS = "rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz";

  @ParameterizedTest
  @ValueSource(
      strings = {
        ESBC + " " + ESBC_ORBITS,
        ESBC,
        "rinex/TLSE00FRA_R_20240011200_15M_01S_MO.crx.gz"
            + " rinex/BRDC00IGS_R_20240010000_01D_MN.rnx.gz",
        "rtcm/sept_polarx5_STR17_week_rollover.rtcm3",
        "rtcm/trimble_netr9_STR24_dropped_packets.rtcm3",
        "rinex/GRAS00FRA_R_20223151700_15M_01S_MO.crx.gz",
        "rinex/DJIG00DJI_R_20191820000_01D_30S_MO.crx.gz",
        "rinex/bell0300.02o rinex/brdc0300.02n",
        "rinex/usno0200.05o rinex/brdc0200.05n",
        "rinex/york0440.15d"
      })
  void aHealthyStationStaysOk(String files) {
    assertThat(Run.of(files.split(" ", -1)).findings(HealthChange.class))
        .singleElement()
        .extracting(HealthChange::state)
        .isEqualTo(HealthState.OK);
  }

  @ParameterizedTest
  @ValueSource(ints = {552, 1610})
  void aFewSlipsUnderAPolarSkyAreNoBurstSoonAfterAStart(int firstEpoch) {
    Run run = new Run();
    Station.NYA1
        .recording()
        .keep(epoch -> epoch >= firstEpoch && epoch < firstEpoch + 120)
        .records()
        .forEach(run);

    assertThat(run.findings(Slip.class)).isNotEmpty();
    assertThat(run.causes()).doesNotContain(Cause.SLIP_BURST);
  }

  @Test
  void cedaIsReportedForItsMissingEpochs() {
    Run run = Run.of("rinex/CEDA00USA_R_20182100000_23H_15S_MO.rnx.gz");

    assertThat(run.causes()).startsWith(Cause.MISSING_EPOCHS);
    assertThat(run.alarms().get(0).time()).isLessThan(GpsTime.parse("2018-07-29T00:10:00"));
  }

  @Test
  void badFixesFromWeakSignalsAreNotAMovedAntenna() {
    Run run =
        Run.of(
            "rinex/16dBatt_no_interference_coldstart.obs.gz",
            "rinex/16dBatt_no_interference_coldstart.nav.gz");

    assertThat(run.causes()).contains(Cause.CN0_DROP_BAND).doesNotContain(Cause.POSITION_SHIFT);
  }

  @ParameterizedTest
  @ValueSource(strings = {ESBC + " " + ESBC_ORBITS, ESBC})
  void sixDecibelsPlantedIntoL1AreFoundAndClear(String files) {
    GpsTime from = GpsTime.parse("2020-06-25T09:00:00");
    GpsTime to = from.plusSeconds(3 * 3600);

    Run run =
        Run.of(
            epoch ->
                epoch.time().isBefore(from) || !epoch.time().isBefore(to) ? epoch : weakenL1(epoch),
            files.split(" ", -1));

    List<HealthChange> changes = run.findings(HealthChange.class);
    assertThat(changes)
        .extracting(HealthChange::state)
        .containsExactly(HealthState.OK, HealthState.DEGRADED, HealthState.OK);
    assertThat(changes.get(1).problems())
        .singleElement()
        .extracting(problem -> problem.text())
        .isEqualTo("L1 C/N0 down 6 dB on all satellites: interference likely");
    assertThat(changes.get(1).time().secondsSince(from)).isBetween(0.0, 30.0);
    assertThat(changes.get(2).time().secondsSince(to)).isBetween(0.0, 60.0);
  }

  @Test
  void aDropThatLastsForHoursIsNotLearntWithoutOrbits() {
    GpsTime from = GpsTime.parse("2015-02-13T08:00:00");

    Run run =
        Run.of(
            epoch -> epoch.time().isBefore(from) ? epoch : weakenL1(epoch), "rinex/york0440.15d");

    assertThat(run.findings(HealthChange.class))
        .extracting(HealthChange::state)
        .containsExactly(HealthState.OK, HealthState.DEGRADED);
  }

  private static Epoch weakenL1(Epoch epoch) {
    return Cn0Loss.of(epoch, signal -> RadioBand.of(signal) == RadioBand.L1 ? 6 : 0);
  }
}
