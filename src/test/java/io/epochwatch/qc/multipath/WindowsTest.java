package io.epochwatch.qc.multipath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WindowsTest {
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
    Windows windows = new Windows();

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
}
