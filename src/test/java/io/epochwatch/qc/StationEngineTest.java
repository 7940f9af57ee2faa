package io.epochwatch.qc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.event.Summary;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.PipelineLoss;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The engine's counts against what the simulator was told to do, and against Anubis's. */
class StationEngineTest {
  private static final Scenario SLOW = Scenario.healthy(3, Wire.START).every(30);
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");
  private static final Signal L5 = Signal.of(GnssSystem.GPS, "5Q");

  private static Run run(Scenario scenario, double seconds) {
    Run run = new Run();
    new SimulatedStation(scenario).run(seconds, run);
    run.engine().finish();
    return run;
  }

  private static Tally tally(Scenario scenario, double seconds) {
    return run(scenario, seconds).engine().tally();
  }

  @Test
  void gapsAndPiecesAreThoseOfTheScript() {
    Run run =
        run(
            SLOW.with(Fault.outage(300, 330), Fault.outage(900, 1800), Fault.outage(4200, 5400)),
            7200);

    assertThat(run.findings(Gap.class))
        .containsExactly(
            new Gap(Wire.START.plusSeconds(330), 60, 1),
            new Gap(Wire.START.plusSeconds(1800), 930, 30),
            new Gap(Wire.START.plusSeconds(5400), 1230, 40));
    Tally tally = run.engine().tally();
    assertThat(tally.count(Tally.Count.EPOCHS)).isEqualTo(240 - 71);
    assertThat(tally.count(Tally.Count.LONG_GAPS)).isEqualTo(2);
    assertThat(tally.count(Tally.Count.SHORT_PIECES)).isOne();
  }

  @Test
  void whatThePipelineDroppedIsNoGap() {
    Run run = new Run();
    SimulatedStation station = new SimulatedStation(SLOW);
    station.run(300, run);
    station.run(150, record -> {});
    run.accept(new PipelineLoss(5));
    station.run(300, run);

    assertThat(run.findings(Gap.class)).isEmpty();
    assertThat(run.engine().status().totals().droppedEpochs()).isEqualTo(5);
  }

  @Test
  void aResentEpochIsCountedOnce() {
    Run run = new Run();

    new SimulatedStation(SLOW).run(300, run.andThen(run));

    assertThat(run.engine().status().totals().epochs()).isEqualTo(10);
    assertThat(run.engine().status().totals().staleEpochs()).isEqualTo(10);
  }

  @Test
  void aWanderingDeclaredPositionCausesNoFloodOfEvents() {
    assertThat(Run.of("rtcm/rover_5hz_msm7.rtcm3").findings(MetadataChange.class)).hasSize(3);
  }

  @Test
  void everyChangeOfEquipmentIsReported() {
    Scenario swapping = SLOW.every(1);
    for (int swap = 1; swap <= 3; swap++) {
      swapping =
          swapping.with(new Fault(10 * swap, 10 * swap + 5, new Effect.AntennaChange("SPARE")));
    }

    List<MetadataChange> changes = run(swapping, 40).findings(MetadataChange.class);

    assertThat(changes)
        .hasSize(6)
        .first()
        .isEqualTo(
            new MetadataChange(
                Wire.START.plusSeconds(10),
                List.of(new MetadataChange.Field("antennaType", "SIMULATED       NONE", "SPARE"))));
  }

  @Test
  void aHealthyStationIsComplete() {
    Tally tally = tally(SLOW, 3600);

    assertThat(tally.systems())
        .hasSize(4)
        .allSatisfy(
            system ->
                assertThat(tally.system(system).allSignals().completeness()).isBetween(0.998, 1.0));
  }

  @Test
  void lostSignalsStillCountAsExpected() {
    Tally whole = tally(SLOW, 3600);
    Tally holed =
        tally(
            SLOW.with(Fault.outage(600, 1500), new Fault(2100, 3000, new Effect.SignalLost(L5))),
            3600);

    double expected = (double) whole.signal(L1).count(SignalTally.Count.EXPECTED_ABOVE_MASK);
    assertThat((double) holed.signal(L1).count(SignalTally.Count.EXPECTED_ABOVE_MASK))
        .isCloseTo(expected, within(0.01 * expected));
    assertThat(holed.signal(L1).completeness()).isCloseTo(0.75, within(0.03));
    assertThat(holed.signal(L5).completeness()).isCloseTo(0.5, within(0.04));
  }

  @Test
  void aSystemThatWasNeverTrackedIsNotExpected() {
    Tally tally =
        tally(
            SLOW.with(
                new Fault(0, 9999, new Effect.SystemLost(GnssSystem.BEIDOU)),
                new Fault(0, 9999, new Effect.SignalLost(L5))),
            1800);

    assertThat(tally.systems()).doesNotContain(GnssSystem.BEIDOU);
    assertThat(tally.system(GnssSystem.GPS).signals()).doesNotContain(L5);
  }

  @Test
  void interruptionsAreToldApartByCause() {
    Tally tally =
        tally(
            SLOW.every(1)
                .with(
                    Fault.outage(10, 13),
                    new Fault(20, 23, new Effect.SignalLost(L5)),
                    new Fault(30, 33, new Effect.SystemLost(GnssSystem.GPS))),
            40);

    int satellites = tally.signal(L5).satellites();
    assertThat(tally.signal(L5).count(SignalTally.Count.EPOCH_INTERRUPTIONS)).isEqualTo(satellites);
    assertThat(tally.signal(L5).count(SignalTally.Count.SIGNAL_INTERRUPTIONS))
        .isEqualTo(satellites);
    assertThat(tally.signal(L5).count(SignalTally.Count.SATELLITE_INTERRUPTIONS))
        .isEqualTo(satellites);
    assertThat(tally.signal(L1).count(SignalTally.Count.SIGNAL_INTERRUPTIONS)).isZero();
  }

  @Test
  void multipathIsWhatWasPutInThroughSlipsAndClockJumps() {
    Run run = new Run();
    Mean shareOfTruth = new Mean();
    run.engine()
        .observe(
            checked -> {
              for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
                double low = Math.exp(-checked.sky().elevationDegrees(slot) / 15);
                double truthMeters = Math.hypot(0.13 + 0.5 * low, 0.04 * (1 + 4 * low));
                shareOfTruth.add(
                    checked.multipath().longMeters(checked.epoch().firstRow(slot)) / truthMeters);
              }
            });

    new SimulatedStation(
            SLOW.with(
                new Fault(600, 7200, new Effect.RandomSlips(0.01)),
                Fault.at(1800, new Effect.ClockReset(1, true, false))))
        .run(7200, run);

    // A window of 600 s misses a little of what varies over 40 s.
    assertThat(shareOfTruth.value()).isBetween(0.88, 1.02);
    assertThat(shareOfTruth.count()).isGreaterThan(5000);
  }

  @Test
  void hoursAddUpToTheDay() {
    Run run =
        run(
            Scenario.healthy(3, GpsTime.parse("2025-03-04T21:30:00"))
                .every(30)
                .with(Fault.outage(2400, 2700)),
            3 * 3600);

    List<Summary> summaries = run.findings(Summary.class);
    assertThat(summaries)
        .extracting(
            summary ->
                summary.period()
                    + " "
                    + summary.start()
                    + " "
                    + summary.tally().count(Tally.Count.EPOCHS)
                    + "/"
                    + summary.expectedEpochs()
                    + " "
                    + summary.epochsBeforeStart())
        .containsExactly(
            "HOUR 2025-03-04T21:00:00 60/120 60",
            "HOUR 2025-03-04T22:00:00 110/120 0",
            "HOUR 2025-03-04T23:00:00 120/120 0",
            "DAY 2025-03-04T00:00:00 290/2880 2580");
    assertThat(
            summaries.subList(0, 3).stream()
                .mapToLong(hour -> hour.tally().signal(L1).count(SignalTally.Count.OBSERVED))
                .sum())
        .isEqualTo(summaries.get(3).tally().signal(L1).count(SignalTally.Count.OBSERVED));
  }

  @Test
  void theDailySummaryOfEsbcHasTheCountsOfAnubis() throws IOException {
    List<Summary> summaries =
        Run.of(
                "rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz",
                "rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz")
            .findings(Summary.class);
    List<String> anubis = Files.readAllLines(SharedData.file("anubis/esbc-default.xtr"));

    assertThat(summaries).hasSize(25);
    Map<String, GnssSystem> systems =
        Map.of(
            "=GPSSUM",
            GnssSystem.GPS,
            "=GALSUM",
            GnssSystem.GALILEO,
            "=GLOSUM",
            GnssSystem.GLONASS,
            "=BDSSUM",
            GnssSystem.BEIDOU);
    systems.forEach(
        (key, system) -> {
          String[] columns =
              anubis.stream()
                  .filter(line -> line.startsWith(key))
                  .findFirst()
                  .orElseThrow()
                  .split(" +", -1);
          SystemTally ours = summaries.get(24).tally().system(system);
          SignalTally signals = ours.allSignals();
          assertThat(
                  List.of(
                      ours.count(SystemTally.Count.EPOCHS),
                      ours.count(SystemTally.Count.USABLE_EPOCHS),
                      ours.count(SystemTally.Count.SINGLE_BAND_CODES),
                      ours.count(SystemTally.Count.SINGLE_BAND_PHASES),
                      signals.count(SignalTally.Count.SATELLITE_INTERRUPTIONS)
                          + signals.count(SignalTally.Count.SIGNAL_INTERRUPTIONS)))
              .as(key)
              .containsExactly(
                  Long.valueOf(columns[4]),
                  Long.valueOf(columns[5]),
                  Long.valueOf(columns[8]),
                  Long.valueOf(columns[9]),
                  Long.parseLong(columns[12]) + Long.parseLong(columns[13]));
        });
  }
}
