package io.epochwatch.qc.measure.timing;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Gap;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntervalEstimatorTest {
  private static final GpsTime START = GpsTime.parse("2020-06-25T00:00:00");

  private final IntervalEstimator cadence = new IntervalEstimator();
  private final List<Gap> gaps = new ArrayList<>();
  private GpsTime time = START;

  private void steps(int count, double seconds) {
    for (int step = 0; step < count; step++) {
      time = time.plusSeconds(seconds);
      cadence.step(time, seconds, gaps::add);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.05, 0.1, 0.2, 0.25, 1, 5, 15, 30, 300})
  void learnsAnIntervalThroughMillisecondStepsOfTheTimeTags(double interval) {
    steps(3, interval);
    steps(3, interval + 0.001);
    steps(3, interval - 0.001);

    assertThat(cadence.intervalSeconds()).isEqualTo(interval);
    assertThat(gaps).isEmpty();
  }

  @Test
  void datesAGapAtTheFirstEpochAfterIt() {
    steps(5, 1);
    steps(1, 4);
    steps(1, 1);

    assertThat(gaps).containsExactly(new Gap(START.plusSeconds(9), 4, 3));
  }

  @Test
  void reportsALongGapWithoutWaiting() {
    steps(5, 30);
    steps(1, 630);

    assertThat(gaps).extracting(Gap::missedEpochs).containsExactly(20L);
  }

  @Test
  void findsAGapAtTheVeryFirstAndTheVeryLastStep() {
    steps(1, 10);
    steps(4, 1);
    steps(1, 3);
    cadence.settle(gaps::add);

    assertThat(gaps).extracting(Gap::missedEpochs).containsExactly(9L, 2L);
  }

  @Test
  void aSlowerRateThatBeginsOffItsGridIsNoGap() {
    steps(7, 1);
    steps(1, 8);
    steps(20, 15);
    cadence.settle(gaps::add);

    assertThat(gaps).isEmpty();
    assertThat(cadence.intervalSeconds()).isEqualTo(15);
  }

  @Test
  void aFasterRateIsLearntAndThenHasItsOwnGaps() {
    steps(5, 30);
    steps(5, 1);
    steps(1, 2);
    steps(1, 1);

    assertThat(gaps).extracting(Gap::seconds).containsExactly(2.0);
  }

  @Test
  void aFewEqualGapsInARowAreNoNewRate() {
    steps(5, 15);
    steps(5, 30);
    steps(1, 15);

    assertThat(gaps).hasSize(5);
    assertThat(cadence.intervalSeconds()).isEqualTo(15);
  }

  @Test
  void oneStrayTagBetweenTwoEpochsLeavesTheIntervalAlone() {
    steps(5, 1);
    steps(2, 0.5);
    steps(5, 1);
    cadence.settle(gaps::add);

    assertThat(gaps).isEmpty();
    assertThat(cadence.intervalSeconds()).isEqualTo(1);
  }
}
