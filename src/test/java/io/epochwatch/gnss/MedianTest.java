package io.epochwatch.gnss;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class MedianTest {
  @Test
  void theUpperMedianOfAnEvenCountIsTheLargerMiddleValue() {
    assertEquals(5, Median.upper(new double[] {9, 1, 5, 2}));
    assertEquals(5, Median.upper(new float[] {9, 1, 5, 2}));
    assertEquals(5L, Median.upper(List.of(9L, 1L, 5L, 2L)));
  }

  @Test
  void valuesBeyondTheCountAreIgnored() {
    assertEquals(5, Median.upper(new double[] {9, 1, 5, 0, 0}, 3));
    assertEquals(2, Median.ofSorted(new double[] {1, 2, 5, 9}, 3));
  }

  @Test
  void theOrdinaryMedianOfAnEvenCountIsTheMeanOfTheMiddleValues() {
    assertEquals(3.5, Median.ofSorted(new double[] {1, 2, 5, 9}, 4));
  }
}
