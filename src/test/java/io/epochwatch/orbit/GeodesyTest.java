package io.epochwatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import org.junit.jupiter.api.Test;

class GeodesyTest {
  @Test
  void convertsAsAnubisDoes() {
    Geodetic place = Geodetic.of(new Vector3(3582105.4966, 532589.9843, 5232755.7719));

    assertThat(place.latitudeDegrees()).isCloseTo(55.493565903, within(1e-8));
    assertThat(place.longitudeDegrees()).isCloseTo(8.456824870, within(1e-8));
    assertThat(place.heightMeters()).isCloseTo(60.4092, within(1e-3));
  }

  @Test
  void convertsBothWaysFromPoleToPole() {
    for (int latitude = -90; latitude <= 90; latitude += 5) {
      for (double height : new double[] {-400, 9_000, 20_000e3}) {
        Vector3 point = Geodetic.ofDegrees(latitude, -170, height).toEcef();
        assertThat(Geodetic.of(point).toEcef().minus(point).length()).isLessThan(1e-4);
      }
    }
    assertThat(Geodetic.of(Vector3.ZERO).isTerrestrial()).isFalse();
  }

  @Test
  void findsTheAnglesOfEveryDirection() {
    LocalFrame horizon = new LocalFrame(SampleOrbits.PLACE);
    for (double azimuth = 0; azimuth < 2 * Math.PI; azimuth += 0.07) {
      for (double elevation = -1.5; elevation < 1.57; elevation += 0.03) {
        double level = Math.cos(elevation);
        Vector3 direction =
            horizon.toEcef(
                new Enu(level * Math.sin(azimuth), level * Math.cos(azimuth), Math.sin(elevation)));
        assertThat(horizon.azimuthRadians(direction)).isCloseTo(azimuth, within(3e-8));
        assertThat(horizon.elevationRadians(direction)).isCloseTo(elevation, within(3e-8));
      }
    }
  }
}
