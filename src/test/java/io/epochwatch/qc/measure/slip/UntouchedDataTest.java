package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.state.State;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class UntouchedDataTest {
  @ParameterizedTest
  @CsvSource({
    "rtcm/sept_polarx5_STR17_week_rollover.rtcm3, 2018-07-14, 0",
    "rtcm/trimble_netr9_STR24_dropped_packets.rtcm3, 2018-07-12, 0.1",
    "rtcm/trimble_netr9_GMSD7_2012.rtcm3, 2012-10-13, 0.2",
    "rtcm/trimble_alloy_http_plain.rtcm3, 2024-08-18, 0",
    "rtcm/novatel_oem729_msm7_navic.rtcm3, 2022-12-13, 0",
    "rtcm/javad_mixed_msm_legacy.rtcm3, 2018-05-24, 2.5",
    "rtcm/switch_legacy_msm_legacy_msm.rtcm3, 2018-05-23, 1.5",
    "rtcm/geopp_vrs_legacy_1012_first.rtcm3, 2017-04-18, 0",
    "rtcm/legacy_gps_glo_2009.rtcm3, 2009-12-18, 0",
    "rtcm/ublox_msm7_mixed_ubx_nmea.rtcm3, 2022-02-08, 0",
    "rtcm/emlid_m8t_single_freq.rtcm3, 2019-05-29, 0",
    "rtcm/swift_piksi_5hz_msm5.rtcm3, 2019-01-15, 0",
    "rtcm/rover_5hz_msm7.rtcm3, 2019-01-20, 0",
    "rinex/york0440.15d, , 0",
    "rinex/DJIG00DJI_R_20191820000_01D_30S_MO.crx.gz, , 0.5",
    "rinex/REYK00ISL_S_20192701000_01H_30S_MO.rnx, , 4"
  })
  void receiversThatFlagTheirSlipsGetFewOthersAndNoBurst(
      String file, @Nullable LocalDate date, double mostPerThousand) {
    Recording recording = Recording.on(date, file);
    List<Finding> findings = recording.findings();
    int satelliteEpochs = recording.epochs().stream().mapToInt(Epoch::satelliteCount).sum();
    assertThat(1000.0 * unflagged(findings).count() / satelliteEpochs)
        .isLessThanOrEqualTo(mostPerThousand);
    assertNoDisplacementOrSlipBurst(findings);
  }

  @ParameterizedTest
  @EnumSource(Station.class)
  void referenceStationsHaveNoDisplacementAndNoBurst(Station station) {
    assertNoDisplacementOrSlipBurst(station.recording().findings());
  }

  @Test
  void aStormFromTheFirstEpochGivesNoSlips() {
    Recording storm =
        Recording.of(
            SharedData.caseFile("files/fast-ionosphere.rnx"),
            SharedData.caseFile("files/esbc.nav"));
    // G21, which is low, slips in the station's own file too.
    assertThat(storm.findings(Slip.class))
        .map(slip -> slip.satellite() + " " + slip.time())
        .containsExactly("G21 2020-06-25T00:02:00");
  }

  @ParameterizedTest
  @CsvSource({"1, true", "2, true", "3, false"})
  void anIonosphericWaveOfThreeMetersInFiveMinutesGivesNoSlips(int seed, boolean orbits) {
    Recording storm =
        Simulation.of(Simulation.healthy(seed).every(30), 40)
            .recording()
            .edit(
                row -> {
                  double mu = Math.pow(row.wavelengthMeters / 0.19029367, 2);
                  double meters =
                      3 * mu * Math.sin(row.satellite.index() + row.epoch * Math.PI / 5);
                  row.codeMeters += meters;
                  row.phaseCycles -= meters / row.wavelengthMeters;
                });
    assertThat((orbits ? storm : storm.withoutOrbits()).findings()).isEmpty();
  }

  @Test
  void aDetectorThatIsRestoredAtEveryEpochFindsTheSame() {
    Scenario scenario =
        Simulation.healthy(8)
            .with(
                new Fault(0, 200, new Effect.RandomSlips(0.02)),
                new Fault(20, 60, new Effect.MissingEpochs(0.3)),
                new Fault(70, 75, new Effect.Obstruction(30)),
                new Fault(80, 85, new Effect.SignalLost(Signal.of(GnssSystem.GPS, "2W"))),
                Fault.at(100, new Effect.ClockReset(1, true, false)),
                Fault.at(120, new Effect.AntennaStep(new Enu(0.2, 0, 0))),
                new Fault(150, 170, new Effect.Motion(new Enu(1, 1, 0))));
    Recording simulated = Simulation.of(scenario, 200).recording();
    assertRestorable(simulated);
    assertRestorable(simulated.withoutOrbits());
  }

  @Test
  void aRestoredDetectorFindsTheSameUnderARealDisturbedIonosphere() {
    assertRestorable(Station.NYA1.recording().keep(epoch -> epoch < 300));
  }

  private static void assertRestorable(Recording recording) {
    SlipDetector steady = new SlipDetector();
    byte[][] snapshot = {State.save(steady::transfer)};
    recording.replay(
        (epoch, sky) -> {
          SlipDetector restored = new SlipDetector();
          State.restore(snapshot[0], restored::transfer);
          assertThat(restored.check(epoch, sky).findings())
              .isEqualTo(steady.check(epoch, sky).findings());
          snapshot[0] = State.save(restored::transfer);
          assertThat(Arrays.mismatch(snapshot[0], State.save(steady::transfer)))
              .as("%s", epoch)
              .isNegative();
        });
  }

  private static Stream<Slip> unflagged(List<Finding> findings) {
    return Recording.only(Slip.class, findings).stream().filter(slip -> !slip.flagged());
  }

  private static void assertNoDisplacementOrSlipBurst(List<Finding> findings) {
    assertThat(Recording.only(Displacement.class, findings)).isEmpty();
    assertThat(
            unflagged(findings)
                .collect(Collectors.groupingBy(Slip::time, Collectors.counting()))
                .values())
        .allMatch(atOnce -> atOnce <= 3);
  }
}
