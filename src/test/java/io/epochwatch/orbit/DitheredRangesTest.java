package io.epochwatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests positioning under Selective Availability, which dithered GPS ranges until May 2000. */
class DitheredRangesTest {
  private static final int FIXES = 400;
  private static final GpsTime DITHERED = GpsTime.parse("1999-06-01T12:00:00");

  @ParameterizedTest
  @ValueSource(doubles = {20, 25, 33})
  void nearlyEveryEpochGivesAFixWhoseStatedErrorIsHonest(double ditherMeters) {
    Random random = new Random(1);
    int fixes = 0;
    Vector3 sum = Vector3.ZERO;
    double squares = 0;
    for (int i = 0; i < FIXES; i++) {
      PointSolution fix = solve(DITHERED, satellite -> ditherMeters * random.nextGaussian());
      if (fix != null) {
        Vector3 error = fix.position().minus(SampleOrbits.PLACE);
        fixes++;
        sum = sum.plus(error);
        squares += error.dot(error) / (fix.sigmaMeters() * fix.sigmaMeters());
      }
    }

    assertThat(fixes).isGreaterThan(FIXES * 98 / 100);
    assertThat(sum.length() / fixes).isLessThan(5);
    assertThat(Math.sqrt(squares / fixes)).as("errors over the stated ones").isBetween(0.7, 1.2);
  }

  @Test
  void aWildRangeIsStillRejectedAndAfterMay2000SoIsOneOfFiftyMetres() {
    Satellite wild =
        SampleOrbits.observe(SampleOrbits.NOON, SampleOrbits.PLACE, any -> 0).satellite(0);
    GpsTime clean = GpsTime.parse("2000-05-02T05:00:00");

    assertThat(solve(DITHERED, each -> each == wild ? 500 : 0).excluded()).containsExactly(wild);
    assertThat(solve(DITHERED, each -> each == wild ? 50 : 0).excluded()).isEmpty();
    assertThat(solve(clean, each -> each == wild ? 50 : 0).excluded()).containsExactly(wild);
  }

  /** The sky is the same at any date, which only the solver is told. */
  private static PointSolution solve(GpsTime date, ToDoubleFunction<Satellite> error) {
    SatelliteGeometry geometry = new SatelliteGeometry();
    SampleOrbits.gps().forEach(geometry::add);
    Epoch epoch = SampleOrbits.observe(SampleOrbits.NOON, SampleOrbits.PLACE, error);
    return PointPositioning.solve(date, geometry.pseudoranges(epoch), null);
  }
}
