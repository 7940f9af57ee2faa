package io.epochwatch.qc.health;

import static io.epochwatch.qc.health.SimulatedRuns.FAST;
import static io.epochwatch.qc.health.SimulatedRuns.GPS;
import static io.epochwatch.qc.health.SimulatedRuns.HOUR;
import static io.epochwatch.qc.health.SimulatedRuns.SLOW;
import static io.epochwatch.qc.health.SimulatedRuns.run;
import static io.epochwatch.qc.health.SimulatedRuns.secondsOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/**
 * Tests that the normal quirks of real stations raise no health problem, and that the faults which
 * resemble them do.
 */
class FalseAlarmsTest {
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");

  private final SplittableRandom random = new SplittableRandom(1);

  /** One row's values, to be changed. */
  private static final class Row {
    double seconds;
    double codeMeters;
    double phaseCycles;
    double cn0DbHz;
    int flags;
  }

  private static UnaryOperator<Epoch> gpsWith(Consumer<Row> edit) {
    return whole -> {
      Epoch epoch = GPS.apply(whole);
      EpochBuilder edited = new EpochBuilder();
      Row values = new Row();
      values.seconds = secondsOf(epoch);
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
          values.codeMeters = epoch.codeMeters(row);
          values.phaseCycles = epoch.phaseCycles(row);
          values.cn0DbHz = epoch.cn0DbHz(row);
          values.flags = epoch.flags(row);
          edit.accept(values);
          edited.add(
              epoch.satellite(slot),
              epoch.signal(row),
              values.codeMeters,
              values.phaseCycles,
              epoch.dopplerHz(row),
              values.cn0DbHz,
              values.flags);
        }
      }
      return edited.build(epoch.time(), epoch.arrivalMillis());
    };
  }

  @Test
  void fiveFadingSatellitesOnAHealthyBandAreNotInterference() {
    UnaryOperator<Epoch> fewOfGps =
        epoch -> {
          var fifth = epoch.satellite(4);
          return SimulatedRuns.keeping(
                  (satellite, signal) ->
                      satellite.system() != GnssSystem.GPS || satellite.compareTo(fifth) <= 0)
              .apply(epoch);
        };
    UnaryOperator<Epoch> faded =
        epoch ->
            Cn0Loss.of(
                fewOfGps.apply(epoch), signal -> signal == L1 && secondsOf(epoch) > 100 ? 6 : 0);

    assertThat(run(FAST, 160, faded).alarms()).isEmpty();
  }

  @Test
  void aSiteThatAlwaysFadesNeedsADeeperDropThanAQuietOne() {
    assertThat(fiveDecibelsAfterSwingsOf(0).causes()).containsExactly(Cause.CN0_DROP_ALL);
    assertThat(fiveDecibelsAfterSwingsOf(2.5).alarms()).isEmpty();
  }

  private static Run fiveDecibelsAfterSwingsOf(double swingDb) {
    return run(
        SLOW,
        2 * HOUR + 120,
        gpsWith(
            row ->
                row.cn0DbHz -=
                    row.seconds >= 2 * HOUR ? 5.5 : swingDb * Math.sin(row.seconds / 50)));
  }

  @Test
  void lockFlagsWithoutAJumpAreNoBurst() {
    Run run =
        run(
            FAST,
            200,
            gpsWith(
                row ->
                    row.flags |=
                        row.seconds > 100 && random.nextDouble() < 0.1 ? Epoch.LOSS_OF_LOCK : 0));

    assertThat(run.findings(Slip.class)).hasSizeGreaterThan(100);
    assertThat(run.alarms()).isEmpty();
  }

  @Test
  void twoSatellitesThatAlwaysSlipDoNotHideABurst() {
    Fault burst = new Fault(2 * HOUR, 3 * HOUR, new Effect.RandomSlips(0.15));
    Fault zenith = new Fault(0, 3 * HOUR, new Effect.RandomSlips(0.5, 72, 90));

    Run run = run(SLOW.with(zenith, burst), 2 * HOUR + 600);

    assertThat(run.causes()).containsExactly(Cause.SLIP_BURST);
    assertThat(run.alarms().get(0).time().secondsSince(SLOW.start())).isGreaterThan(2 * HOUR);
  }

  @Test
  void slipsCausedByAJammerAreNotASecondProblem() {
    Run run =
        run(
            FAST.with(
                new Fault(100, HOUR, Effect.Interference.onL1(8)),
                new Fault(115, HOUR, new Effect.RandomSlips(0.1))),
            200);

    assertThat(run.causes()).containsExactly(Cause.CN0_DROP_BAND);
  }

  @Test
  void codesThatJumpAgainstThePhasesAreNoMultipath() {
    Run run =
        run(
            SLOW,
            3 * HOUR,
            gpsWith(
                row ->
                    row.codeMeters +=
                        Math.floor(row.seconds / 500) % 2 * (row.seconds > HOUR ? 40 : 0)));

    assertThat(run.alarms()).isEmpty();
    SignalTally tally = run.engine().tally().signal(L1);
    assertThat(tally.count(SignalTally.Count.MULTIPATH_OUTLIERS)).isPositive();
    assertThat(tally.longMultipathMeters().value())
        .isLessThan(
            1.1
                * run(SLOW, 3 * HOUR, GPS)
                    .engine()
                    .tally()
                    .signal(L1)
                    .longMultipathMeters()
                    .value());
  }

  @Test
  void multipathThatDoublesToAFewCentimetresIsNoRise() {
    assertThat(doubledMultipathFrom(0.15).alarms()).isEmpty();
    assertThat(doubledMultipathFrom(1).causes()).containsExactly(Cause.MULTIPATH_RISE);
  }

  private static Run doubledMultipathFrom(double factor) {
    return run(
        SLOW.with(
            new Fault(0, 2 * HOUR, new Effect.Reflections(factor)),
            new Fault(2 * HOUR, 9 * HOUR, new Effect.Reflections(2.2 * factor))),
        2.5 * HOUR);
  }

  @Test
  void aLostSignalSaysWhatIsLeftOnItsBandAndNamesNoCause() {
    Fault lost = new Fault(100, HOUR, new Effect.SignalLost(Signal.of(GnssSystem.GPS, "5Q")));

    assertThat(SimulatedRuns.firstProblems(run(FAST.with(lost), 140)))
        .extracting(Problem::text)
        .singleElement()
        .asString()
        .endsWith("while other L5 signals are tracked");
    assertThat(SimulatedRuns.firstProblems(run(FAST.with(lost), 140, GPS)))
        .extracting(Problem::text)
        .singleElement()
        .asString()
        .endsWith("nothing is left on L5");
  }

  @Test
  void withOneBandADropIsNotBlamedOnInterference() {
    Run run =
        run(
            FAST.with(new Fault(100, HOUR, Effect.Interference.onAllBands(7))),
            130,
            SimulatedRuns.keeping((satellite, signal) -> signal == L1));

    assertThat(SimulatedRuns.firstProblems(run))
        .extracting(Problem::text)
        .containsExactly("L1 C/N0 down 7 dB on all satellites");
  }
}
