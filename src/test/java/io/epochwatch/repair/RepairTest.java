package io.epochwatch.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.slip.Recording;
import io.epochwatch.qc.measure.slip.Simulation;
import io.epochwatch.qc.measure.slip.Station;
import io.epochwatch.qc.measure.slip.Trial;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Puts cycle slips and clock jumps into observations, repairs them, and compares the result with
 * the undisturbed data.
 */
class RepairTest {
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");

  @ParameterizedTest
  @CsvSource({"TLSE, 900", "ESBC, 600"})
  void slipsOfKnownSizeAreRemovedAndAllOthersAreFlagged(Station station, int length) {
    Recording clean = station.recording().keep(epoch -> epoch < length);
    Trial trial = Trial.onStrongSignals(clean, "GREC", 2, 1);
    List<Epoch> original = clean.epochs();
    List<Epoch> repaired = repair(trial.planted()).epochs();
    int restored = 0;
    for (Slip slip : trial.planted().findings(Slip.class)) {
      int at = trial.placeOf(slip).epoch();
      for (Slip.Size size :
          trial.truth().containsKey(trial.placeOf(slip)) ? slip.sizes() : List.<Slip.Size>of()) {
        Epoch epoch = repaired.get(at);
        assertThat(epoch.lostLock(row(epoch, slip.satellite(), size.signal())))
            .isEqualTo(size.cycles() == null);
        if (size.cycles() != null) {
          assertThat(change(repaired, at, slip.satellite(), size.signal()))
              .isCloseTo(change(original, at, slip.satellite(), size.signal()), within(1e-4));
          restored++;
        }
      }
    }
    System.out.println(station + ": " + restored + " phases restored");
    assertThat(restored).isGreaterThan(500);
  }

  @Test
  void dataWithSizedSlipsComesOutAsIfItHadNone() {
    Recording clean = Simulation.of(Simulation.healthy(2), 300).recording();
    Trial trial = Trial.onStrongSignals(clean, "GREC", 2, 1);
    assertThat(trial.truth()).hasSizeGreaterThan(50);
    assertThat(repair(trial.planted()).records()).isEqualTo(clean.records());
  }

  @Test
  void aHalfCycleJumpIsFlaggedOnceAndLeftIn() {
    Simulation simulation = Simulation.of(Simulation.healthy(2), 60);
    Satellite satellite = simulation.steady(GnssSystem.GPS);
    Recording jumped =
        simulation
            .recording()
            .edit(
                row ->
                    row.phaseCycles +=
                        row.satellite.equals(satellite) && row.signal.equals(L1) && row.epoch >= 40
                            ? 0.5
                            : 0);
    Recording flagged =
        jumped.edit(
            row ->
                row.flags |=
                    row.satellite.equals(satellite) && row.signal.equals(L1) && row.epoch == 40
                        ? Epoch.LOSS_OF_LOCK
                        : 0);
    assertThat(repair(jumped).records()).isEqualTo(flagged.records());
  }

  @ParameterizedTest
  @CsvSource({"1, true, true", "30, true, true", "30, true, false", "30, false, true"})
  void aClockResetComesOutAsIfThereHadBeenNone(double interval, boolean code, boolean phase) {
    Scenario healthy = Simulation.healthy(2).every(interval);
    Simulation clean = Simulation.of(healthy, 60);
    Scenario reset = healthy.with(Fault.at(30 * interval, new Effect.ClockReset(-2, code, phase)));
    List<Epoch> repaired = repair(Simulation.of(reset, 60).recording()).epochs();
    assertThat(repaired).hasSize(60);
    for (int index = 0; index < 60; index++) {
      Epoch expected = clean.recording().epochs().get(index);
      Epoch epoch = repaired.get(index);
      assertThat(epoch.time()).isEqualTo(expected.time());
      for (GnssSystem system : List.of(GnssSystem.GPS, GnssSystem.GLONASS)) {
        int slot = epoch.slotOf(clean.steady(system));
        for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
          assertThat(epoch.codeMeters(row)).isCloseTo(expected.codeMeters(row), within(0.003));
          assertThat(epoch.phaseCycles(row)).isCloseTo(expected.phaseCycles(row), within(0.01));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"york0440.15d, 58", "delf0010.21o, 3", "bell0300.02o, 11"})
  void theConvertCommandWritesRealFilesWithoutTheirClockJumps(
      String name, int jumps, @TempDir Path folder) throws IOException {
    Path repaired = folder.resolve("repaired.rnx");
    Cli convert =
        Cli.run("convert", SharedData.file("rinex/" + name), "--repair", "--output", repaired);
    assertThat(convert.status()).isZero();
    assertThat(convert.err()).contains("Clock jumps removed: " + jumps + ".");

    Path events = folder.resolve("events.jsonl");
    assertThat(Cli.run("check", repaired, "--events", events).status()).isZero();
    assertThat(Files.readAllLines(events))
        .isNotEmpty()
        .noneMatch(line -> line.contains("\"type\":\"clock_jump\""))
        .noneMatch(
            line -> line.contains("\"type\":\"slip\"") && line.contains("\"flagged\":false"));
  }

  private static Recording repair(Recording recording) {
    List<StationRecord> records = new ArrayList<>();
    Repair repair = new Repair(records::add);
    recording.records().forEach(repair);
    repair.finish();
    return new Recording(records);
  }

  private static int row(Epoch epoch, Satellite satellite, Signal signal) {
    return epoch.rowOf(epoch.slotOf(satellite), signal);
  }

  private static double change(List<Epoch> epochs, int at, Satellite satellite, Signal signal) {
    Epoch now = epochs.get(at);
    Epoch before = epochs.get(at - 1);
    return now.phaseCycles(row(now, satellite, signal))
        - before.phaseCycles(row(before, satellite, signal));
  }
}
