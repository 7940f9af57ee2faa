package io.epochwatch.qc.measure.position;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Dop;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.result.Fix;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FixSummaryTest {
  private static final LocalFrame SITE = new LocalFrame(Geodetic.ofDegrees(48, 11, 500).toEcef());
  private static final int DAY = 2880;

  @ParameterizedTest
  @CsvSource({
    "2, 14, 0, false, false",
    "2, 16, 0, false, true",
    "2, 0, 35, false, false",
    "2, 0, 40, false, true",
    "2, 60, 0, true, false",
    "2, 70, 0, true, true",
    "50, 200, 0, false, false",
    "50, 400, 0, false, true"
  })
  void theToleranceFollowsAccuracyHeightAndHeaders(
      double sigma, double east, double up, boolean approximate, boolean wrong) {
    PositionVerdict verdict =
        filled(new FixSummary(), DAY, sigma, i -> 0).judge(at(east, up), approximate);
    assertThat(verdict.isWrong()).isEqualTo(wrong);
    assertThat(verdict.isRight()).isEqualTo(!wrong);
    assertThat(verdict.distanceMeters()).isCloseTo(east + up, within(0.01));
  }

  @Test
  void thePositionIsUnknownWithoutFixesOrWithAMovingReceiver() {
    for (FixSummary summary :
        List.of(new FixSummary(), filled(new FixSummary(), DAY, 2, i -> 10.0 * i))) {
      PositionVerdict verdict = summary.judge(at(0, 0), true);
      assertThat(verdict.isWrong() || verdict.isRight()).isFalse();
    }
  }

  @Test
  void aStormOfHoursAtEitherEndOfADayDoesNotMoveTheMedian() {
    for (IntToDoubleFunction storm :
        List.<IntToDoubleFunction>of(i -> i < DAY / 4 ? 80 : 0, i -> i > 3 * DAY / 4 ? 80 : 0)) {
      assertThat(filled(new FixSummary(), DAY, 2, storm).judge(at(0, 0), false).distanceMeters())
          .isLessThan(0.01);
    }
  }

  @Test
  void theLastDayForgetsTheDaysBefore() {
    FixSummary summary = filled(FixSummary.ofLastDay(), 5 * DAY, 2, i -> i < 4 * DAY ? 100 : 0);
    assertThat(summary.judge(at(0, 0), false).isRight()).isTrue();
  }

  private static FixSummary filled(
      FixSummary summary, int fixes, double sigmaMeters, IntToDoubleFunction eastMeters) {
    for (int i = 0; i < fixes; i++) {
      GpsTime time = GpsTime.parse("2025-01-01T00:00:00").plusSeconds(30.0 * i);
      Vector3 position = at(eastMeters.applyAsDouble(i), 0);
      summary.add(new Fix(time, null, position, 0, new Dop(2, 2, 1, 1), sigmaMeters, 9, List.of()));
    }
    return summary;
  }

  private static Vector3 at(double eastMeters, double upMeters) {
    return SITE.origin().plus(SITE.toEcef(new Enu(eastMeters, 0, upMeters)));
  }
}
