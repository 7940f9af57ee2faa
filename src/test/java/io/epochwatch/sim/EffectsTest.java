package io.epochwatch.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.measure.slip.Simulation;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Tests that each simulated {@link Effect} appears in the observations with the size that was asked
 * for.
 */
class EffectsTest {
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");
  private static final Signal L2 = Signal.of(GnssSystem.GPS, "2L");
  private static final Scenario SLOW = Simulation.healthy(1).every(30);
  private static final int EPOCHS = 100;
  private static final Satellite SATELLITE = Simulation.of(SLOW, EPOCHS).steady(GnssSystem.GPS);

  @Test
  void scintillationHasItsRoti() {
    Simulation storm = with(new Effect.Scintillation(2));
    List<Epoch> epochs = storm.recording().epochs();
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (int i = 1; i < EPOCHS; i++) {
      Epoch epoch = epochs.get(i);
      if (storm.planted().stream()
          .noneMatch(slip -> slip.satellite() == SATELLITE && slip.time().equals(epoch.time()))) {
        // One TECU is 10.5 cm between L1 and L2.
        double tecu = (geometryFreeMeters(epoch) - geometryFreeMeters(epochs.get(i - 1))) / 0.105;
        squares.accept(Math.pow(2 * tecu, 2));
      }
    }
    assertThat(Math.sqrt(squares.getAverage())).isCloseTo(2, within(0.4));
  }

  @Test
  void aSatelliteLosesPowerOrIsGone() {
    double lossDecibels =
        meanDbHz(Simulation.of(SLOW, EPOCHS))
            - meanDbHz(with(new Effect.SatellitePower(SATELLITE, 10)));
    assertThat(lossDecibels).isCloseTo(10, within(0.5));
    assertThat(with(new Effect.SatelliteLost(SATELLITE)).recording().epochs())
        .allMatch(epoch -> epoch.slotOf(SATELLITE) < 0 && epoch.satelliteCount() > 20);
  }

  @Test
  void nothingComesThroughTheLowerHalfOfAWall() {
    int[] lowInside = {0};
    int[] lowOutside = {0};
    with(new Effect.Wall(90, 180, 60, 10))
        .recording()
        .replay(
            (epoch, sky) -> {
              for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
                if (sky.elevationDegrees(slot) < 29.9) {
                  (Math.abs(sky.azimuthDegrees(slot) - 90) < 89.9 ? lowInside : lowOutside)[0]++;
                }
              }
            });
    assertThat(lowInside[0]).isZero();
    assertThat(lowOutside[0]).isGreaterThan(EPOCHS);
  }

  @Test
  void anObstructedSiteHasTwoSignalsAndSlipsOnlyBehindItsTrees() {
    Simulation site = Simulation.of(SLOW.obstructed(), EPOCHS);
    assertThat(site.planted()).hasSizeGreaterThan(20).allMatch(s -> s.elevationDegrees() < 60);
    for (Epoch epoch : site.recording().epochs()) {
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        assertThat(epoch.endRow(slot) - epoch.firstRow(slot)).isBetween(1, 2);
      }
    }
  }

  private static Simulation with(Effect effect) {
    return Simulation.of(SLOW.with(new Fault(0, Double.POSITIVE_INFINITY, effect)), EPOCHS);
  }

  private static double meanDbHz(Simulation simulation) {
    return simulation.recording().epochs().stream()
        .mapToDouble(epoch -> epoch.cn0DbHz(epoch.rowOf(epoch.slotOf(SATELLITE), L1)))
        .average()
        .orElseThrow();
  }

  private static double geometryFreeMeters(Epoch epoch) {
    int slot = epoch.slotOf(SATELLITE);
    return epoch.phaseCycles(epoch.rowOf(slot, L1)) * L1.wavelengthMeters(Signal.NO_CHANNEL)
        - epoch.phaseCycles(epoch.rowOf(slot, L2)) * L2.wavelengthMeters(Signal.NO_CHANNEL);
  }
}
