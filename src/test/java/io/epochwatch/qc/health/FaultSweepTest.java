package io.epochwatch.qc.health;

import static io.epochwatch.qc.health.SimulatedRuns.secondsOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Sweeps each kind of fault from mild to total, and tests three properties of its reports. A fault
 * that gets worse never turns from reported to unreported, it is one problem at a time, and its end
 * leaves nothing behind. Unlike the simulator's own, this receiver loses a signal that is too weak.
 */
class FaultSweepTest {
  private static final double WEAKEST_TRACKED_DB_HZ = 27;
  private static final int ONSET = 1200;
  private static final Scenario STATION = SimulatedRuns.FAST.every(30);

  /** Two hours of the healthy station, simulated once. */
  private static final List<StationRecord> RECORDS = new ArrayList<>();

  enum Receiver {
    ALL_SYSTEMS,
    GPS_ONLY,
    GPS_L1_AND_PY;

    boolean tracks(Signal signal) {
      return this == ALL_SYSTEMS
          || (signal.system() == GnssSystem.GPS
              && (this == GPS_ONLY || List.of("1C", "2W").contains(signal.code())));
    }
  }

  enum Target {
    L1,
    L2,
    GLONASS_L1,
    GPS_L2,
    GALILEO,
    ALL;

    boolean hits(Signal signal) {
      return switch (this) {
        case L1, L2 -> RadioBand.of(signal).name().equals(name());
        case GLONASS_L1 -> L1.hits(signal) && signal.system() == GnssSystem.GLONASS;
        case GPS_L2 -> L2.hits(signal) && signal.system() == GnssSystem.GPS;
        case GALILEO -> signal.system() == GnssSystem.GALILEO;
        case ALL -> true;
      };
    }
  }

  @BeforeAll
  static void simulate() {
    new SimulatedStation(STATION).run(2 * SimulatedRuns.HOUR, RECORDS::add);
  }

  static Stream<Arguments> jammers() {
    return Stream.concat(
        Stream.of(Target.values()).map(target -> Arguments.of(Receiver.ALL_SYSTEMS, target)),
        Stream.of(Receiver.GPS_ONLY, Receiver.GPS_L1_AND_PY)
            .flatMap(
                receiver ->
                    Stream.of(Target.L1, Target.L2, Target.ALL)
                        .map(target -> Arguments.of(receiver, target))));
  }

  @ParameterizedTest
  @MethodSource("jammers")
  void everyDropFromSomeDepthOnIsOneProblem(Receiver receiver, Target target) {
    assertMonotonic(
        List.of(2.0, 7.0, 14.0, 18.0, 21.0, 24.0, 40.0),
        db ->
            jam(
                receiver,
                target,
                true,
                ONSET + 900,
                at -> at >= ONSET && at < ONSET + 300 ? db : 0));
  }

  /** The drop grows by 3 dB a minute until nothing is left, and recedes in the same way. */
  @Tag("long")
  @ParameterizedTest
  @MethodSource("jammers")
  void aDropThatGrowsToATotalLossAndRecedesIsOneProblem(Receiver receiver, Target target) {
    for (boolean orbits : List.of(true, false)) {
      DoubleUnaryOperator db =
          at -> at < ONSET ? 0 : Math.max(0, Math.min(14 + (at - ONSET) / 20, (3000 - at) / 20));
      Run run = jam(receiver, target, orbits, 4200, db);
      assertOneEpisode(run, "orbits " + orbits);
      assertThat(run.alarms()).as("orbits %s", orbits).hasSize(1);
      assertThat(endSeconds(run)).as("orbits %s", orbits).isBetween(2760.0, 3200.0);
    }
  }

  @ParameterizedTest
  @CsvSource({"L2, true", "L2, false", "GALILEO, true", "ALL, true", "ALL, false"})
  void aSignalThatReturnsWeakStaysAProblem(Target target, boolean orbits) {
    DoubleUnaryOperator db = at -> at < ONSET || at >= 3000 ? 0 : at < ONSET + 900 ? 40 : 15;
    Run run = jam(Receiver.ALL_SYSTEMS, target, orbits, 3600, db);
    assertThat(states(run)).containsOnlyOnce(HealthState.DEGRADED.key() + " ok");
    assertThat(run.causes().get(run.causes().size() - 1))
        .isIn(Cause.CN0_DROP_BAND, Cause.CN0_DROP_ALL);
    assertThat(endSeconds(run)).isBetween(3000.0, 3100.0);
  }

  @ParameterizedTest
  @EnumSource(names = {"GALILEO", "GPS_L2", "L2", "ALL"})
  void satellitesThatDwindleToNoneAreReported(Target target) {
    Run run =
        replay(
            true,
            5400,
            epoch ->
                SimulatedRuns.keeping(
                        (satellite, signal) ->
                            !target.hits(signal)
                                || satellite.number() > (secondsOf(epoch) - 3000) / 30)
                    .apply(epoch));
    assertThat(run.engine().status().health().problems()).isNotEmpty();
  }

  static Stream<Arguments> otherFaults() {
    return Stream.of(
        sweep("slips", Effect.RandomSlips::new, 0.01, 0.15, 0.5, 1),
        sweep("multipath", Effect.Reflections::new, 1.1, 3, 10, 40),
        sweep("mask", Effect.Obstruction::new, 8, 40, 60, 75, 90),
        sweep("missing epochs", Effect.MissingEpochs::new, 0.001, 0.3, 0.6, 0.8));
  }

  private static Arguments sweep(String name, DoubleFunction<Effect> effect, double... sizes) {
    return Arguments.of(name, effect, Arrays.stream(sizes).boxed().toList());
  }

  @Tag("long")
  @ParameterizedTest(name = "{0}")
  @MethodSource("otherFaults")
  void everyOtherFaultFromSomeSizeOnIsOneProblem(
      String name, DoubleFunction<Effect> effect, List<Double> sizes) {
    assertMonotonic(
        sizes,
        size -> SimulatedRuns.run(STATION.with(new Fault(1800, 3600, effect.apply(size))), 9000));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyShiftFromSomeDistanceOnIsOneProblemUntilTheAntennaIsBack(boolean inGaps) {
    Fault[] gaps = {Fault.outage(1190, 1270), Fault.outage(2390, 2470)};
    assertMonotonic(
        List.of(0.01, 0.5, 40.0, 500.0, 3000.0, 80_000.0),
        meters ->
            SimulatedRuns.run(
                STATION
                    .with(inGaps ? gaps : new Fault[0])
                    .with(
                        Fault.at(1200, new Effect.AntennaStep(new Enu(meters, 0, 0))),
                        Fault.at(2400, new Effect.AntennaStep(new Enu(-meters, 0, 0)))),
                3600));
  }

  /** The mildest size must not be reported, and the worst must. */
  private static void assertMonotonic(List<Double> sizes, DoubleFunction<Run> runs) {
    List<Boolean> reported = new ArrayList<>();
    for (double size : sizes) {
      Run run = runs.apply(size);
      reported.add(!run.alarms().isEmpty());
      if (!run.alarms().isEmpty()) {
        assertOneEpisode(run, "size " + size);
      }
    }
    assertThat(reported).as("sizes %s", sizes).isSorted().startsWith(false).endsWith(true);
  }

  /**
   * The station leaves ok once and returns, with one problem whose cause is refined at most once.
   */
  private static void assertOneEpisode(Run run, String name) {
    List<HealthChange> changes = run.findings(HealthChange.class);
    assertThat(states(run)).as("%s: %s", name, changes).matches("ok( degraded){1,2} ok");
    assertThat(run.alarms())
        .as("%s: %s", name, changes)
        .allMatch(change -> change.problems().size() == 1);
  }

  private static String states(Run run) {
    return run.findings(HealthChange.class).stream()
        .map(change -> change.state().key())
        .collect(Collectors.joining(" "));
  }

  private static double endSeconds(Run run) {
    List<HealthChange> changes = run.findings(HealthChange.class);
    return changes.get(changes.size() - 1).time().secondsSince(STATION.start());
  }

  private static Run jam(
      Receiver receiver, Target target, boolean orbits, int seconds, DoubleUnaryOperator lossDb) {
    return replay(
        orbits,
        seconds,
        whole -> {
          double db = lossDb.applyAsDouble(secondsOf(whole));
          Epoch epoch = Cn0Loss.of(whole, signal -> target.hits(signal) ? db : 0);
          return SimulatedRuns.keeping(
                  (satellite, signal) ->
                      receiver.tracks(signal) && isTracked(epoch, satellite, signal))
              .apply(epoch);
        });
  }

  /** P(Y) is tracked to a far lower C/N0 than the open signals, but only with the aid of L1. */
  private static boolean isTracked(Epoch epoch, Satellite satellite, Signal signal) {
    double dbHz = epoch.cn0DbHz(epoch.rowOf(epoch.slotOf(satellite), signal));
    return signal.attribute() == 'W'
        ? dbHz >= 12 && isTracked(epoch, satellite, Signal.of(GnssSystem.GPS, "1C"))
        : dbHz >= WEAKEST_TRACKED_DB_HZ;
  }

  private static Run replay(boolean orbits, int seconds, UnaryOperator<Epoch> change) {
    Run run = new Run();
    RECORDS.stream()
        .takeWhile(record -> !(record instanceof Epoch epoch && secondsOf(epoch) > seconds))
        .filter(record -> orbits || !(record instanceof Ephemeris))
        .forEach(
            record -> run.accept(record instanceof Epoch epoch ? change.apply(epoch) : record));
    return run;
  }
}
