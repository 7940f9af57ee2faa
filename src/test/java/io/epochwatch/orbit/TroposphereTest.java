package io.epochwatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.models.earth.troposphere.NiellMappingFunctionModel;
import org.orekit.time.AbsoluteDate;
import org.orekit.time.TimeScale;
import org.orekit.time.TimeScalesFactory;
import org.orekit.utils.TrackingCoordinates;

class TroposphereTest {
  @ParameterizedTest
  @CsvSource({"10,0", "35,2000", "-52,300", "79,80"})
  void mapsBetweenOrekitsHydrostaticAndWetNiellFunctions(double latitude, double height) {
    Troposphere troposphere = new Troposphere(Geodetic.ofDegrees(latitude, 0, height));
    TimeScale tai = TimeScalesFactory.getTAI();
    // The seasonal term is zero on this day.
    AbsoluteDate spring = new AbsoluteDate(2021, 4, 29, tai);
    GeodeticPoint place = new GeodeticPoint(Math.toRadians(latitude), 0, height);
    for (double degrees : new double[] {3, 5, 10, 30}) {
      double elevation = Math.toRadians(degrees);
      double[] niell =
          new NiellMappingFunctionModel(tai)
              .mappingFactors(new TrackingCoordinates(0, elevation, 0), place, spring);
      double mapping = troposphere.delayMeters(elevation) / troposphere.delayMetersAtSine(1);
      assertThat(mapping).isBetween(niell[0], niell[0] + 0.15 * (niell[1] - niell[0]));
    }
  }

  @Test
  void isFiniteAndSmoothThroughTheHorizon() {
    Troposphere troposphere = new Troposphere(Geodetic.ofDegrees(45, 0, 0));
    assertThat(troposphere.delayMetersAtSine(1)).isBetween(2.4, 2.5);
    assertThat(troposphere.delayMeters(0)).isBetween(85.0, 100.0);
    double step = 1e-4;
    for (double elevation = -0.03; elevation < 0.5; elevation += step) {
      double here = troposphere.delayMeters(elevation);
      double fall = troposphere.delayMeters(elevation - step) - here;
      assertThat(here - troposphere.delayMeters(elevation + step))
          .isPositive()
          .isCloseTo(fall, withinPercentage(1));
    }
    assertThat(troposphere.delayMeters(-1.5)).isLessThan(250);
  }

  @Test
  void vanishesAboveTheAir() {
    assertThat(new Troposphere(Geodetic.ofDegrees(0, 0, 90e3)).delayMeters(0.1))
        .isBetween(0.0, 1e-3);
  }
}
