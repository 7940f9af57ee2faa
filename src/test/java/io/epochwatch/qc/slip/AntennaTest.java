package io.epochwatch.qc.slip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import java.util.List;
import org.junit.jupiter.api.Test;

class AntennaTest {
  @Test
  void aStepOfASimulatedAntennaIsOneDisplacement() {
    double worst = 0;
    for (int seed = 1; seed <= 10; seed++) {
      Enu step =
          seed % 3 == 0
              ? new Enu(0, 0, 0.1)
              : new Enu(0.1 * Math.sin(seed), 0.1 * Math.cos(seed), 0);
      List<Finding> findings =
          Simulation.of(
                  Simulation.healthy(seed).with(Fault.at(40, new Effect.AntennaStep(step))), 60)
              .findings();
      assertThat(findings).singleElement().isInstanceOf(Displacement.class);
      worst = Math.max(worst, ((Displacement) findings.get(0)).offset().minus(step).length());
    }
    System.out.printf("worst error of ten steps of 10 cm: %.4f m%n", worst);
    assertThat(worst).isLessThan(0.005);
  }
}
