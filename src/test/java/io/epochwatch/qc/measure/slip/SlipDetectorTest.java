package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.result.Continuity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Adds one fault at a time to two minutes of a simulated 1 Hz station, and checks what is reported.
 */
class SlipDetectorTest {
  private static final int AT = 60;
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");
  private static final Recording SIMULATED = Simulation.of(Simulation.healthy(1), 400).recording();

  private Recording clean;
  private GpsTime time;
  private Satellite satellite;

  /** At least 400 epochs at 1 Hz, with orbits. */
  Recording station() {
    return SIMULATED;
  }

  @BeforeEach
  void cutTwoCleanMinutes() {
    clean =
        station()
            .keep(epoch -> epoch < 120)
            .edit(
                row -> {
                  row.dropped = row.satellite.system() == GnssSystem.SBAS;
                  row.flags = 0;
                });
    time = clean.epochs().get(AT).time();
    satellite = strongest();
  }

  @Test
  void theUntouchedDataHasNoFindings() {
    assertThat(clean.findings()).isEmpty();
  }

  @Test
  void aSlipIsReportedWithinOneEpochAndTakenOutOfThePhase() {
    SlipDetector detector = new SlipDetector();
    List<Continuity> results = new ArrayList<>();
    onL1(row -> row.phaseCycles += row.epoch >= AT ? 3 : 0)
        .replay((epoch, sky) -> results.add(detector.check(epoch, sky)));

    Epoch after = clean.epochs().get(AT + 1);
    int row = after.rowOf(after.slotOf(satellite), L1);
    assertThat(results.get(AT + 1).findings()).containsExactly(slip(3L, false, true));
    assertThat(results.get(AT + 1).startsArc(row)).isFalse();
    assertThat(results.get(AT + 1).phaseCycles(row))
        .isCloseTo(after.phaseCycles(row), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "2, true", "2, false", "3, true", "3, false"})
  void oneCycleOnEveryBandIsSized(int bands, boolean orbits) {
    Recording slipped =
        clean.edit(
            row -> {
              row.dropped =
                  row.satellite.equals(satellite)
                      && "125".indexOf(row.signal.code().charAt(0)) >= bands;
              row.phaseCycles += row.satellite.equals(satellite) && row.epoch >= AT ? 1 : 0;
            });
    Epoch epoch = slipped.epochs().get(AT);
    int slot = epoch.slotOf(satellite);
    Map<Signal, Long> planted = new TreeMap<>();
    IntStream.range(epoch.firstRow(slot), epoch.endRow(slot))
        .filter(epoch::hasPhase)
        .forEach(row -> planted.put(epoch.signal(row), 1L));

    assertThat(planted.keySet().stream().map(Signal::band).distinct()).hasSize(bands);
    assertThat((orbits ? slipped : slipped.withoutOrbits()).findings(Slip.class))
        .map(Trial::stated)
        .containsExactly(planted);
  }

  @Test
  void aSlipAtTheLastEpochIsReportedWhenTheDataStops() {
    Recording cut =
        onL1(row -> row.phaseCycles += row.epoch >= AT ? 3 : 0).keep(epoch -> epoch <= AT);
    assertThat(cut.findings()).containsExactly(slip(3L, false, true));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -0.5, 3.3, 12345})
  void anOutlierOfOneEpochIsNoSlip(double cycles) {
    assertThat(onL1(row -> row.phaseCycles += row.epoch == AT ? cycles : 0).findings()).isEmpty();
  }

  @Test
  void slipsAtTwoEpochsInARowAreBothSized() {
    List<Slip> slips =
        onL1(row -> row.phaseCycles += row.epoch > AT ? 7 : row.epoch == AT ? 2 : 0)
            .findings(Slip.class);
    assertThat(slips).map(Trial::stated).containsExactly(Map.of(L1, 2L), Map.of(L1, 5L));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, -0.5, 7.5})
  void aHalfCycleJumpHasNoSize(double cycles) {
    assertThat(onL1(row -> row.phaseCycles += row.epoch >= AT ? cycles : 0).findings())
        .containsExactly(slip(null, false, true));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -4})
  void aFlaggedSlipSaysWhetherThePhaseReallyJumped(long cycles) {
    Recording flagged =
        onL1(
            row -> {
              row.phaseCycles += row.epoch >= AT ? cycles : 0;
              row.flags = row.epoch == AT ? Epoch.LOSS_OF_LOCK : 0;
            });
    assertThat(flagged.findings()).containsExactly(slip(cycles, true, cycles != 0));
  }

  @Test
  void aFlagThatStaysOnIsReportedOnce() {
    assertThat(onL1(row -> row.flags = row.epoch >= AT ? Epoch.LOSS_OF_LOCK : 0).findings())
        .containsExactly(slip(0L, true, false));
  }

  @Test
  void aSlipAcrossAGapOfTheStationIsSized() {
    Recording gapped =
        onL1(row -> row.phaseCycles += row.epoch >= AT ? 2 : 0)
            .keep(epoch -> epoch < AT - 10 || epoch >= AT);
    assertThat(gapped.findings()).containsExactly(slip(2L, false, true));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSlipAcrossAShortAbsenceIsSized(boolean wholeSatellite) {
    Recording absent =
        clean.edit(
            row -> {
              boolean hit =
                  row.satellite.equals(satellite) && (wholeSatellite || row.signal.equals(L1));
              row.dropped = hit && row.epoch >= AT - 5 && row.epoch < AT;
              row.phaseCycles += hit && row.signal.equals(L1) && row.epoch >= AT ? 2 : 0;
            });
    assertThat(absent.findings()).containsExactly(slip(2L, false, true));
  }

  @Test
  void aSignalThatReturnsWithANewPhaseIsNoSlip() {
    Recording returning =
        onL1(
            row -> {
              row.dropped = row.epoch >= 20 && row.epoch < 100;
              row.phaseCycles += row.epoch >= 100 ? 123_456 : 0;
              row.flags = row.epoch == 100 ? Epoch.LOSS_OF_LOCK : 0;
            });
    assertThat(returning.findings()).isEmpty();
  }

  @Test
  void aReceiverThatRestartsInAGapHasNoSlips() {
    Recording restarted =
        clean.edit(
            row ->
                row.phaseCycles +=
                    row.epoch < AT
                        ? 0
                        : 1000
                            * new Random(row.satellite.index() * 7919L + row.signal.index())
                                .nextGaussian());
    assertThat(restarted.keep(epoch -> epoch < AT - 10 || epoch >= AT).findings()).isEmpty();
  }

  @Test
  void aRisingSatelliteIsNoSlip() {
    Recording rising =
        clean.edit(
            row -> {
              row.dropped = row.satellite.equals(satellite) && row.epoch < AT;
              row.flags =
                  row.satellite.equals(satellite) && row.epoch == AT ? Epoch.LOSS_OF_LOCK : 0;
            });
    assertThat(rising.findings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 100, 299_792.458})
  void aJumpOfOneSatellitesClockIsNoSlip(double meters) {
    Recording jumped =
        clean.edit(
            row -> row.addMeters(row.satellite.equals(satellite) && row.epoch >= AT ? meters : 0));
    assertThat(jumped.findings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.19, 3, 500})
  void anOrbitWithAWrongRangeRateGivesNoRunOfSlips(double metersPerSecond) {
    Recording drifting =
        clean.edit(
            row ->
                row.addMeters(
                    row.satellite.equals(satellite)
                        ? Math.max(0, row.epoch - AT) * metersPerSecond
                        : 0));
    assertThat(drifting.findings()).isEmpty();
    assertThat(Trial.oneBand(drifting).findings()).hasSizeLessThan(2);
  }

  @Test
  void aBadEphemerisGivesNoSlips() {
    List<StationRecord> records = new ArrayList<>(clean.records());
    records.replaceAll(
        record ->
            record instanceof KeplerEphemeris e && e.satellite().equals(satellite)
                ? misplaced(e)
                : record);
    assertThat(records).isNotEqualTo(clean.records());
    assertThat(new Recording(records).findings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 1e6})
  void aWrongPositionGivesNoSlips(double meters) {
    List<StationRecord> records = new ArrayList<>(clean.records());
    Vector3 wrong = position().plus(new LocalFrame(position()).toEcef(new Enu(meters, 0, 0)));
    records.replaceAll(
        record -> record instanceof StationMetadata m ? m.withPosition(wrong, Enu.ZERO) : record);
    assertThat(new Recording(records).findings()).isEmpty();
    assertThat(clean.findingsAt(wrong)).as("even if no fix contradicts it").isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.06, -0.08, 0", "0, 0, 0.1", "2, 1, -0.5"})
  void aStepOfTheAntennaIsOneDisplacement(double east, double north, double up) {
    Enu step = new Enu(east, north, up);
    assertThat(clean.moved(epoch -> epoch >= AT ? step : Enu.ZERO).findings())
        .singleElement()
        .isInstanceOfSatisfying(
            Displacement.class,
            found -> {
              assertThat(found.time()).isEqualTo(time);
              assertThat(found.offset().minus(step).length()).isLessThan(0.02);
            });
  }

  @Test
  void aReceiverThatDrivesInCirclesHasNoSlipsAndNoDisplacement() {
    Recording driven =
        clean.moved(
            epoch -> {
              double turn = Math.max(0, epoch - 30) * 0.2;
              return new Enu(40 * Math.sin(turn), 40 * (1 - Math.cos(turn)), 0);
            });
    assertThat(driven.findings()).isEmpty();
    assertThat(driven.withoutOrbits().findings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void afterWildObservationsSlipsAreSizedAgain(int seed) {
    Random random = new Random(seed);
    double share = seed % 2 == 0 ? 1 : 0.1;
    Recording wild =
        station()
            .keep(epoch -> epoch < 400)
            .edit(
                row -> {
                  if (row.epoch >= 20 && row.epoch < 35 && random.nextDouble() < share) {
                    row.phaseCycles +=
                        Math.pow(10, random.nextDouble(-1, 10)) * random.nextGaussian();
                    row.codeMeters +=
                        Math.pow(10, random.nextDouble(-1, 9)) * random.nextGaussian();
                    row.flags = seed < 5 ? 0 : random.nextInt(4);
                  }
                });
    Recording seen = seed % 4 < 2 ? wild : wild.withoutOrbits();
    List<Trial.Place> later =
        Trial.onStrongSignals(seen, "GREC", 2, 0).places().stream()
            .filter(place -> place.epoch() >= 100)
            .toList();
    Trial.Score score =
        Trial.at(seen, later, place -> (place.epoch() + place.satellite().index()) % 50 == 0, seed)
            .score();
    assertThat(score.exactPercent()).as("%s", score).isGreaterThan(95);
    assertThat(score.wrong() + score.extra()).as("%s", score).isZero();
  }

  private Recording onL1(Consumer<Recording.Row> change) {
    return clean.edit(
        row -> {
          if (row.satellite.equals(satellite) && row.signal.equals(L1)) {
            change.accept(row);
          }
        });
  }

  private Slip slip(@Nullable Long cycles, boolean flagged, boolean detected) {
    return new Slip(time, satellite, List.of(new Slip.Size(L1, cycles)), flagged, detected);
  }

  private Vector3 position() {
    return clean.records().stream()
        .filter(StationMetadata.class::isInstance)
        .map(r -> ((StationMetadata) r).position())
        .findFirst()
        .orElseThrow();
  }

  /** Some 50 km ahead on its orbit. */
  private static KeplerEphemeris misplaced(KeplerEphemeris good) {
    KeplerEphemeris.Elements e = good.elements();
    KeplerEphemeris.Elements wrong =
        new KeplerEphemeris.Elements(
            e.sqrtSemiMajorAxis(),
            e.eccentricity(),
            e.inclination(),
            e.inclinationRate(),
            e.ascendingNode(),
            e.ascendingNodeRate(),
            e.argumentOfPerigee(),
            e.meanAnomaly() + 0.002,
            e.meanMotionCorrection());
    return new KeplerEphemeris(
        good.satellite(),
        good.message(),
        good.referenceTime(),
        good.issue(),
        good.health(),
        good.accuracyMeters(),
        good.clock(),
        wrong,
        good.harmonics());
  }

  private Satellite strongest() {
    Epoch epoch = clean.epochs().get(AT);
    return IntStream.range(0, epoch.satelliteCount())
        .filter(slot -> epoch.rowOf(slot, L1) >= 0)
        .boxed()
        .max(Comparator.comparing(slot -> epoch.cn0DbHz(epoch.rowOf(slot, L1))))
        .map(epoch::satellite)
        .orElseThrow();
  }
}
