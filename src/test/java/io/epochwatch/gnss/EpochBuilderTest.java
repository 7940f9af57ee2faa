package io.epochwatch.gnss;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EpochBuilderTest {
  private static final double NONE = Double.NaN;

  @Test
  void sortsRoundsAndKeepsTheLastOfARepeatedSignal() {
    Satellite g07 = Satellite.parse("G07");
    Satellite r01 = Satellite.parse("R01");
    Epoch epoch =
        new EpochBuilder()
            .channel(r01, -4)
            .add(r01, Signal.of(GnssSystem.GLONASS, "1C"), 1, NONE, NONE, NONE, 0)
            .add(g07, Signal.of(GnssSystem.GPS, "2W"), 2, NONE, NONE, NONE, 0)
            .add(g07, Signal.of(GnssSystem.GPS, "1C"), 3.00049, NONE, NONE, NONE, 0)
            .add(g07, Signal.of(GnssSystem.GPS, "2W"), 4, 5, NONE, NONE, Epoch.LOSS_OF_LOCK)
            .build(new GpsTime(0), Epoch.NO_ARRIVAL);

    assertThat(
            IntStream.range(0, epoch.rowCount())
                .mapToObj(row -> epoch.signal(row) + "=" + epoch.codeMeters(row)))
        .containsExactly("G:1C=3.0", "G:2W=4.0", "R:1C=1.0");
    assertThat(epoch.lostLock(1)).isTrue();
    assertThat(epoch.hasPhase(0)).isFalse();
    assertThat(epoch.firstRow(epoch.slotOf(r01))).isEqualTo(2);
    assertThat(epoch.signal(2).frequencyHz(epoch.channel(1))).isEqualTo(1599.75e6);
  }
}
