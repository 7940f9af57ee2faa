package io.epochwatch.qc.measure.strength;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.event.Cause;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StrengthUnitsTest {
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");

  private final StrengthUnits units = new StrengthUnits();

  /** The values that are left of an epoch's. */
  private double[] sift(double... strengths) {
    EpochBuilder builder = new EpochBuilder();
    for (int index = 0; index < strengths.length; index++) {
      builder.add(Satellite.of(GnssSystem.GPS, index + 1), L1, 2e7, 1e8, 0, strengths[index], 0);
    }
    Epoch epoch = units.sift(builder.build(Wire.START, Epoch.NO_ARRIVAL));
    return IntStream.range(0, epoch.rowCount())
        .mapToDouble(epoch::cn0DbHz)
        .filter(Double::isFinite)
        .toArray();
  }

  @Test
  void largeUnitsAreLeftOutAlsoWhereTheyFallIntoTheRangeOfDecibels() {
    assertThat(sift(120, 170, 150, 62)).isEmpty();
    assertThat(sift(60, 55)).isEmpty();
    assertThat(units.areReceiverUnits()).isTrue();
  }

  @Test
  void smallReceiverUnitsAreLeftOut() {
    assertThat(sift(4, 13, 22, 28, 9)).isEmpty();
    assertThat(sift(20, 34, 12, 8)).isEmpty();
  }

  @Test
  void aJammedReceiverKeepsItsDecibels() {
    sift(45, 48, 39, 41);

    assertThat(sift(15, 18, 9, 21)).containsExactly(15, 18, 9, 21);
  }

  @Test
  void oneImpossibleValueIsRemovedAndTheOthersStay() {
    assertThat(sift(45, 255, 39, 41, 44)).containsExactly(45, 39, 41, 44);
    assertThat(units.areReceiverUnits()).isFalse();
  }

  @Test
  void decibelsAreAcceptedAgainAfterAChangeOfReceiver() {
    sift(120, 170, 150, 140);

    assertThat(sift(45, 48, 39, 41)).hasSize(4);
  }

  @Test
  void anAshtechsUnitsGiveNoFigureAndNoAlarm() {
    Run run = Run.of("days/kour3010.03o.gz");

    assertThat(run.engine().status().cn0NotDbHz()).isTrue();
    assertThat(run.engine().tally().signal(L1).cn0DbHz().value()).isNaN();
    assertThat(run.causes()).doesNotContain(Cause.CN0_DROP_BAND, Cause.CN0_DROP_ALL);
  }
}
