package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PlantedSlipsTest {
  @ParameterizedTest
  @EnumSource(AccuracyTarget.class)
  void slipsPlantedInRealDataAreFoundAndSized(AccuracyTarget target) {
    Recording recording = target.station.recording();
    recording = target.orbits ? recording : recording.withoutOrbits();
    recording = target.fewestBands == 1 ? Trial.oneBand(recording) : recording;
    Trial.Score score = Trial.Score.NONE;
    for (long seed = 1; seed <= 2; seed++) {
      score =
          score.plus(
              Trial.onStrongSignals(recording, target.systems, target.fewestBands, seed).score());
    }
    System.out.println(target + ": " + score);
    target.assertMetBy(score);
  }

  @ParameterizedTest
  @CsvSource({
    "rinex/DJIG00DJI_R_20191820000_01D_30S_MO.crx.gz, ",
    "rinex/york0440.15d, ",
    "rinex/usno0200.05o, ",
    "rtcm/sept_polarx5_STR17_week_rollover.rtcm3, 2018-07-14",
    "rtcm/trimble_netr9_STR24_dropped_packets.rtcm3, 2018-07-12"
  })
  void slipsPlantedInOtherReceiversDataAreSizedToo(String file, @Nullable LocalDate date) {
    Recording recording = Recording.on(date, file);
    assertAccurate(file, date != null, Trial.onStrongSignals(recording, "GJREC", 2, 1).score());
  }

  @ParameterizedTest
  @CsvSource({"0.1, true", "1, true", "1, false", "30, true", "30, false"})
  void simulatedLowSatellitesGetFewWrongSizesAndFalseSlips(double interval, boolean orbits) {
    Fault slips = new Fault(0, Double.POSITIVE_INFINITY, new Effect.RandomSlips(0.05, 5, 15));
    Simulation simulation = Simulation.of(Simulation.healthy(3).every(interval).with(slips), 2000);
    assertAccurate("5-15 degrees, " + interval + " s", orbits, simulation.score(5, 15, orbits));
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "30, true", "30, false"})
  void halfOfAllSimulatedSatellitesMaySlipAtOnce(double interval, boolean orbits) {
    Scenario scenario = Simulation.healthy(4).every(interval);
    for (int epoch = 30; epoch < 900; epoch += 20) {
      scenario =
          scenario.with(
              new Fault(epoch * interval, (epoch + 0.5) * interval, new Effect.RandomSlips(0.5)));
    }
    assertAccurate(
        "half at once, " + interval + " s",
        orbits,
        Simulation.of(scenario, 900).score(0, 90, orbits));
  }

  @ParameterizedTest
  @CsvSource({"TLSE, 1", "TLSE, 2", "ESBC, 2"})
  void halfOfAllRealSatellitesMaySlipAtOnce(Station station, int bands) {
    Recording recording = station.recording().keep(epoch -> epoch < 900);
    recording = bands == 1 ? Trial.oneBand(recording) : recording;
    List<Trial.Place> places = Trial.onStrongSignals(recording, "GREC", bands, 0).places();
    Random random = new Random(1);
    Trial trial =
        Trial.at(recording, places, place -> place.epoch() % 30 == 0 && random.nextBoolean(), 1);
    assertAccurate(
        "half at once, " + station + " on " + bands + " or more bands", true, trial.score());
  }

  @Test
  void onOneBandTheClockIsFoundAlthoughMostSatellitesSlip() {
    Trial.Score score = manyAtOnceOnGpsL1(0.6);

    assertThat(score.exactPercent()).as("%s", score).isGreaterThan(97);
    assertThat(score.wrong() + score.extra()).as("%s", score).isZero();
  }

  @Test
  void whenAllSlipAtOnceOnOneBandNoSizeIsGuessed() {
    Trial.Score score = manyAtOnceOnGpsL1(1);

    assertThat(score.planted()).isGreaterThan(200);
    assertThat(score.wrong()).as("%s", score).isZero();
  }

  @Test
  void theFiltersConvergeDespiteAGapAmongTheFirstEpochs() {
    Recording gapped =
        Station.ESBC
            .recording()
            .withoutOrbits()
            .keep(epoch -> epoch < 2 || (epoch > 4 && epoch < 300));
    Trial.Score score = Trial.onStrongSignals(gapped, "GREC", 2, 1).score();

    assertThat(score.exactPercent()).as("%s", score).isGreaterThan(95);
  }

  private static Trial.Score manyAtOnceOnGpsL1(double share) {
    Recording recording =
        Trial.oneBand(
            Station.TLSE
                .recording()
                .edit(row -> row.dropped = row.satellite.system() != GnssSystem.GPS));
    List<Trial.Place> places = Trial.onStrongSignals(recording, "G", 1, 0).places();
    Random random = new Random(1);
    return Trial.at(
            recording, places, place -> place.epoch() % 30 == 0 && random.nextDouble() < share, 1)
        .score();
  }

  private static void assertAccurate(String name, boolean orbits, Trial.Score score) {
    System.out.println(name + (orbits ? ", orbits: " : ", no orbits: ") + score);
    assertThat(score.planted()).isGreaterThan(200);
    assertThat(score.foundPercent()).isGreaterThan(99);
    assertThat(score.exactPercent()).isGreaterThan(97.8);
    assertThat(score.wrong()).isZero();
    assertThat(score.extraPerThousand()).isLessThan(0.15);
  }
}
