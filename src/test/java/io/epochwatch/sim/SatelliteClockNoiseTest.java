package io.epochwatch.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SatelliteClockNoiseTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 30, 3600, 86_400})
  void itChangesOverAnyTimeAsAGaussMarkovProcessDoes(double seconds) {
    double squares = 0;
    int steps = 5_000;
    for (int i = 0; i < steps; i++) {
      Satellite satellite = Satellite.of(GnssSystem.GPS, 1 + i % 30);
      GpsTime time = GpsTime.parse("2025-03-05T00:00:00").plusSeconds(1009.0 * i);
      double change =
          SatelliteClockNoise.meters(satellite, time.plusSeconds(seconds))
              - SatelliteClockNoise.meters(satellite, time);
      squares += change * change;
    }
    assertThat(Math.sqrt(squares / steps))
        .isCloseTo(0.12 * Math.sqrt(2 * (1 - Math.exp(-seconds / 3600))), withinPercentage(4));
  }
}
