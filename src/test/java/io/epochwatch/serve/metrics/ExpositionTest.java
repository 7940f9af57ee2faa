package io.epochwatch.serve.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ExpositionTest {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Exposition out = new Exposition(bytes);

  @BeforeEach
  void begin() {
    out.family(MetricFamily.LATENCY);
    out.about(Exposition.encode("station", "A"));
  }

  @Test
  void everyNumberReadsBackExactly() throws IOException {
    List<Double> values =
        new ArrayList<>(List.of(0.0, 1e-7, 1e-8, -0.05, 99_999_999.9999999, 1e8, 1e300));
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      values.add(random.nextInt() / Math.pow(10, random.nextInt(12)));
    }
    for (Double value : values) {
      out.value(value);
    }

    assertThat(
            samples().map(line -> Double.valueOf(line.substring(line.indexOf(' ') + 1))).toList())
        .isEqualTo(values);
  }

  @Test
  void aCounterKeepsAllItsDigits() throws IOException {
    out.value(Long.MAX_VALUE);

    assertThat(samples())
        .containsExactly("gnss_latency_seconds{station=\"A\"} 9223372036854775807");
  }

  @Test
  void anUnknownValueLeavesNeitherASeriesNorItsLabels() throws IOException {
    out.label("first", "1").value(null);
    out.label("second", "2").value(Double.NaN);
    out.value(0.5);

    assertThat(samples()).containsExactly("gnss_latency_seconds{station=\"A\"} 0.5");
  }

  @Test
  void aLabelLongerThanTheBufferStaysWhole() throws IOException {
    String text = "é".repeat(50_000);
    out.label("antenna", text).value(1);

    assertThat(samples())
        .containsExactly("gnss_latency_seconds{station=\"A\",antenna=\"" + text + "\"} 1");
  }

  private Stream<String> samples() throws IOException {
    out.drain();
    return bytes.toString(UTF_8).lines().filter(line -> !line.startsWith("#"));
  }
}
