package io.epochwatch.qc.health;

import static io.epochwatch.qc.health.SimulatedRuns.FAST;
import static io.epochwatch.qc.health.SimulatedRuns.HOUR;
import static io.epochwatch.qc.health.SimulatedRuns.SLOW;
import static io.epochwatch.qc.health.SimulatedRuns.keeping;
import static io.epochwatch.qc.health.SimulatedRuns.secondsOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.health.sky.SkyBaseline;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/**
 * Tests the health checks when time jumps backwards, and when a system is not sent at every epoch.
 */
class OddTimingTest {
  private static final Scenario LATER = Scenario.healthy(7, Wire.START.plusSeconds(6 * HOUR));
  private static final UnaryOperator<Epoch> WITHOUT_GALILEO =
      keeping((satellite, signal) -> satellite.system() != GnssSystem.GALILEO);

  @Test
  void faultsAreStillFoundAfterTimeHasSteppedBack() {
    Run run = SimulatedRuns.run(LATER, 92);
    feed(
        run,
        FAST.with(
            new Fault(40, 110, new Effect.RandomSlips(0.08)),
            new Fault(110, 200, new Effect.MissingEpochs(0.3))),
        200,
        UnaryOperator.identity());

    assertThat(run.causes()).contains(Cause.SLIP_BURST, Cause.MISSING_EPOCHS);
  }

  @Test
  void aSystemWithFewSatellitesIsNotReportedLostAfterTimeStepsBack() {
    Run run = SimulatedRuns.run(LATER, 92, OddTimingTest::withThreeOfGalileo);
    feed(run, FAST, 60, WITHOUT_GALILEO);

    assertThat(run.causes()).isEmpty();
  }

  @Test
  void aSystemSeenOnlyTwiceDoesNotHideALossOfSatellites() {
    Run run =
        SimulatedRuns.run(
            FAST.with(new Fault(130, 180, new Effect.Obstruction(55))),
            180,
            galileoAt(second -> second == 0 || second == 59));

    assertThat(run.causes()).contains(Cause.FEW_SATELLITES);
  }

  @Test
  void theSkyBaselineFollowsASlowerSystemAcrossScans() {
    SkyBaseline sky = new SkyBaseline();
    List<Double> seconds = new ArrayList<>();
    Run run = new Run();
    run.engine()
        .observe(
            checked ->
                sky.scan(
                    checked,
                    List.of(),
                    slot -> 0,
                    (satellite, crossing) -> {
                      if (satellite.system() == GnssSystem.GALILEO) {
                        seconds.add(crossing.seconds());
                      }
                    }));
    feed(run, SLOW, HOUR / 2, galileoAt(second -> second % 60 == 0));

    assertThat(seconds).anyMatch(each -> each >= 300);
  }

  private static UnaryOperator<Epoch> galileoAt(DoublePredicate seconds) {
    return epoch ->
        seconds.test(Math.rint(secondsOf(epoch))) ? epoch : WITHOUT_GALILEO.apply(epoch);
  }

  private static Epoch withThreeOfGalileo(Epoch epoch) {
    int first = 0;
    while (epoch.satellite(first).system() != GnssSystem.GALILEO) {
      first++;
    }
    int end = first + 3;
    return keeping(
            (satellite, signal) ->
                satellite.system() != GnssSystem.GALILEO || epoch.slotOf(satellite) < end)
        .apply(epoch);
  }

  private static void feed(
      Run run, Scenario scenario, double seconds, UnaryOperator<Epoch> change) {
    new SimulatedStation(scenario)
        .run(
            seconds,
            record -> run.accept(record instanceof Epoch epoch ? change.apply(epoch) : record));
  }
}
