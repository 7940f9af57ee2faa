package io.epochwatch.qc.measure.multipath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultipathCombinationTest {
  private static final double L1 = 1575.42e6;
  private static final double L2 = 1227.6e6;
  private static final double L5 = 1176.45e6;

  @Test
  void givesThePublishedGpsFactors() {
    assertThat(MultipathCombination.secondFactor(L1, L1, L2)).isCloseTo(3.0915, within(5e-5));
    assertThat(MultipathCombination.secondFactor(L2, L1, L2)).isCloseTo(4.0915, within(5e-5));
    assertThat(MultipathCombination.secondFactor(L5, L1, L2)).isCloseTo(4.3176, within(5e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {L1, L2, L5})
  void cancelsRangeAndIonosphere(double codeHz) {
    double range = 23_456_789.012;
    double delayAtL1 = 7.5;
    double code = range + delayAtL1 * Math.pow(L1 / codeHz, 2) + 0.4;
    double first = range - delayAtL1;
    double second = range - delayAtL1 * Math.pow(L1 / L2, 2);

    assertThat(
            MultipathCombination.meters(
                code, first, second, MultipathCombination.secondFactor(codeHz, L1, L2)))
        .isCloseTo(0.4, within(1e-6));
  }
}
