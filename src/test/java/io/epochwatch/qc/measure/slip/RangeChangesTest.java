package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import org.junit.jupiter.api.Test;

class RangeChangesTest {
  private static final int EPOCHS = 90;
  private static final Satellite SATELLITE =
      Simulation.of(Simulation.healthy(3), EPOCHS).steady(GnssSystem.GALILEO);

  @Test
  void aSatelliteClockThatRunsAwayStaysInTheSum() {
    Fault runaway = new Fault(30, 90, new Effect.SatelliteClockDrift(SATELLITE, 0.05));
    assertThat(addedMeters(runaway)).isCloseTo(3, within(0.03));
  }

  @Test
  void aSatelliteClockThatStepsStaysInTheSum() {
    assertThat(addedMeters(Fault.at(30, new Effect.SatelliteClockJump(SATELLITE, 0.1))))
        .isCloseTo(0.1, within(0.01));
  }

  @Test
  void aSlipAndAResetOfTheReceiversClockAddNothing() {
    Signal e1 = Signal.of(GnssSystem.GALILEO, "1C");
    assertThat(
            addedMeters(
                Fault.at(30, new Effect.PhaseJump(SATELLITE, e1, 2, false)),
                Fault.at(50, new Effect.ClockReset(1, true, true))))
        .isCloseTo(0, within(0.02));
  }

  private static double addedMeters(Fault... faults) {
    return sumMeters(faults) - sumMeters();
  }

  private static double sumMeters(Fault... faults) {
    SlipDetector detector = new SlipDetector();
    double[] sum = {0};
    Simulation.of(Simulation.healthy(3).with(faults), EPOCHS)
        .recording()
        .replay(
            (epoch, sky) -> {
              double meters =
                  detector.check(epoch, sky).rangeChanges().meters(epoch.slotOf(SATELLITE));
              sum[0] += Double.isNaN(meters) ? 0 : meters;
            });
    return sum[0];
  }
}
