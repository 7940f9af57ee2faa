package io.epochwatch.qc.measure.timing;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.Wire;
import org.junit.jupiter.api.Test;

class FrozenValueDetectorTest {
  private static final int GPS = 1 << GnssSystem.GPS.ordinal();
  private static final int SBAS = 1 << GnssSystem.SBAS.ordinal();

  @Test
  void geostationaryCodesThatMoveByLessThanTheirResolutionAreNotFrozen() {
    assertThat(frozenAfter(60, 0.03)).isZero();
  }

  @Test
  void geostationaryCodesAreFrozenIfTheirPhasesOrAnotherSystemRepeatToo() {
    assertThat(frozenAfter(60, 0)).isEqualTo(SBAS);
    assertThat(frozenAfter(0, 0.03)).isEqualTo(GPS | SBAS);
  }

  private static int frozenAfter(double gpsMeters, double sbasCycles) {
    FrozenValueDetector repeats = new FrozenValueDetector();
    repeats.find(epoch(0, 0, 0));
    return repeats.find(epoch(0.1, gpsMeters, sbasCycles));
  }

  private static Epoch epoch(double seconds, double gpsMeters, double sbasCycles) {
    EpochBuilder rows = new EpochBuilder();
    for (int number : new int[] {23, 36}) {
      add(rows, GnssSystem.GPS, number - 10, 2.2e7 + number + gpsMeters, 1e8 + 5 * gpsMeters);
      add(rows, GnssSystem.SBAS, number, 3.8e7 + number, 2e8 + sbasCycles);
    }
    return rows.build(Wire.START.plusSeconds(seconds), Epoch.NO_ARRIVAL);
  }

  private static void add(
      EpochBuilder rows, GnssSystem system, int number, double meters, double cycles) {
    rows.add(
        Satellite.of(system, number), Signal.of(system, "1C"), meters, cycles, Double.NaN, 45, 0);
  }
}
