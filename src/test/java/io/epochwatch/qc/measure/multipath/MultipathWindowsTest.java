package io.epochwatch.qc.measure.multipath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultipathWindowsTest {
  private static double deviation(double[] values, int from, int to) {
    double mean = Arrays.stream(values, from, to).average().orElseThrow();
    double squares = Arrays.stream(values, from, to).map(v -> (v - mean) * (v - mean)).sum();
    return Math.sqrt(squares / (to - from - 1));
  }

  @Test
  void runningSumsEqualTheDeviationOfEachWindow() {
    Random random = new Random(1);
    double[] values =
        IntStream.range(0, 1200)
            .mapToDouble(i -> 1e6 + Math.sin(i / 50.0) + random.nextGaussian() / 4)
            .toArray();
    MultipathWindows windows = new MultipathWindows();

    for (int count = 1; count <= values.length; count++) {
      windows.add(values[count - 1]);
      if (count < 20) {
        assertThat(windows.shortMeters()).isNaN();
      } else {
        assertThat(windows.shortMeters())
            .isCloseTo(deviation(values, count - 20, count), within(1e-6));
      }
      if (count % 120 == 0) {
        windows.closeBlock(count >= 600, 600);
        if (count >= 600) {
          assertThat(windows.longMeters())
              .isCloseTo(deviation(values, count - 600, count), within(1e-6));
        }
      }
    }
  }

  /** The short window after 40 values that scatter by 0.25 m, each with an error added. */
  private static double shortMetersWith(IntToDoubleFunction errorMeters) {
    Random random = new Random(1);
    MultipathWindows windows = new MultipathWindows();
    for (int index = 0; index < 40; index++) {
      windows.add(random.nextGaussian() / 4 + errorMeters.applyAsDouble(index));
    }
    return windows.shortMeters();
  }

  @ParameterizedTest
  @ValueSource(doubles = {4, -50, 798_000})
  void anOutlierOrAJumpIsNoMultipath(double meters) {
    double clean = shortMetersWith(index -> 0);

    assertThat(shortMetersWith(index -> index == 30 ? meters : 0)).isCloseTo(clean, within(0.05));
    assertThat(shortMetersWith(index -> index >= 30 ? meters : 0)).isCloseTo(clean, within(0.1));
  }

  @Test
  void aGrosslyWrongCodeIsNoMultipath() {
    assertThat(shortMetersWith(index -> index < 25 ? 0 : 1e4 * index)).isLessThan(0.4);
  }

  @Test
  void aCodeThatHasBecomeNoisyRaisesTheMultipath() {
    Random random = new Random(2);

    assertThat(shortMetersWith(index -> index < 12 ? 0 : 5 * random.nextGaussian()))
        .isBetween(3.0, 7.0);
  }
}
