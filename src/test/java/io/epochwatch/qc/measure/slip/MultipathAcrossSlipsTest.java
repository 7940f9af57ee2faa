package io.epochwatch.qc.measure.slip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MultipathAcrossSlipsTest {
  private static final Simulation CLEAN = Simulation.of(Simulation.healthy(2), 60);
  private static final Satellite SATELLITE = CLEAN.steady(GnssSystem.GPS);
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");

  @Test
  void aWindowCarriesOnAcrossASizedSlip() {
    assertThat(shortMetersAfterSlipOf(100))
        .isPositive()
        .isCloseTo(shortMetersAfterSlipOf(0), within(0.02));
  }

  @Test
  void aWindowStartsAgainAfterASlipOfUnknownSize() {
    assertThat(shortMetersAfterSlipOf(100.5)).isNaN();
  }

  private static double shortMetersAfterSlipOf(double cycles) {
    List<CheckedEpoch> checked = new ArrayList<>();
    StationEngine engine = new StationEngine("TEST", event -> {});
    engine.observe(checked::add);
    CLEAN
        .recording()
        .edit(
            row ->
                row.phaseCycles +=
                    row.satellite.equals(SATELLITE) && row.signal.equals(L1) && row.epoch >= 55
                        ? cycles
                        : 0)
        .records()
        .forEach(engine::accept);
    CheckedEpoch last = checked.get(checked.size() - 1);
    return last.multipath().shortMeters(last.epoch().rowOf(last.epoch().slotOf(SATELLITE), L1));
  }
}
