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
    "2, 14, 0, BROADCAST, false",
    "2, 16, 0, BROADCAST, true",
    "2, 0, 19, BROADCAST, false",
    "2, 0, 21, BROADCAST, true",
    "2, 0, 21, EXPECTED, true",
    "10, 0, 45, BROADCAST, false",
    "10, 0, 55, BROADCAST, true",
    "2, 0, 35, CONFIGURED, false",
    "2, 0, 40, CONFIGURED, true",
    "2, 60, 0, HEADER, false",
    "2, 70, 0, HEADER, true",
    "50, 200, 0, BROADCAST, false",
    "50, 400, 0, BROADCAST, true"
  })
  void theToleranceFollowsAccuracyHeightAndHeaders(
      double sigma, double east, double up, PositionSource source, boolean wrong) {
    PositionVerdict verdict =
        filled(new FixSummary(), DAY, sigma, i -> 0).judge(at(east, up), source);
    assertThat(verdict.isWrong()).isEqualTo(wrong);
    assertThat(verdict.isRight()).isEqualTo(!wrong);
    assertThat(verdict.distanceMeters()).isCloseTo(east + up, within(0.01));
  }

  @Test
  void theIonosphereExcusesOneBandOnlyForFixesThatLieTooHigh() {
    FixSummary summary = new FixSummary();
    for (int i = 0; i < 20; i++) {
      summary.add(
          new Fix(
              new GpsTime(0).plusSeconds(10.0 * i),
              null,
              at(0, 0),
              0,
              new Dop(2, 2, 1, 1),
              2,
              6,
              9,
              List.of()));
    }
    assertThat(summary.judge(at(0, -31), PositionSource.BROADCAST).isRight()).isTrue();
    assertThat(summary.judge(at(0, -33), PositionSource.BROADCAST).isWrong()).isTrue();
    assertThat(summary.judge(at(0, 21), PositionSource.BROADCAST).isWrong()).isTrue();
  }

  @Test
  void aRaisedLimitWidensTheToleranceInHeightAsItDidBefore() {
    FixSummary summary = filled(new FixSummary(), DAY, 2, i -> 0);
    assertThat(summary.judge(at(0, 99), PositionSource.BROADCAST, 40).isRight()).isTrue();
    assertThat(summary.judge(at(0, 19), PositionSource.BROADCAST, 5).isRight()).isTrue();
  }

  @Test
  void thePositionIsUnknownWithoutFixesOrWithAMovingReceiver() {
    for (FixSummary summary :
        List.of(new FixSummary(), filled(new FixSummary(), DAY, 2, i -> 10.0 * i))) {
      PositionVerdict verdict = summary.judge(at(0, 0), PositionSource.HEADER);
      assertThat(verdict.isWrong() || verdict.isRight()).isFalse();
    }
  }

  @Test
  void aStormOfHoursAtEitherEndOfADayDoesNotMoveTheMedian() {
    for (IntToDoubleFunction storm :
        List.<IntToDoubleFunction>of(i -> i < DAY / 4 ? 80 : 0, i -> i > 3 * DAY / 4 ? 80 : 0)) {
      assertThat(
              filled(new FixSummary(), DAY, 2, storm)
                  .judge(at(0, 0), PositionSource.BROADCAST)
                  .distanceMeters())
          .isLessThan(0.01);
    }
  }

  @Test
  void theLastDayForgetsTheDaysBefore() {
    FixSummary summary = filled(FixSummary.ofLastDay(), 5 * DAY, 2, i -> i < 4 * DAY ? 100 : 0);
    assertThat(summary.judge(at(0, 0), PositionSource.BROADCAST).isRight()).isTrue();
  }

  private static FixSummary filled(
      FixSummary summary, int fixes, double sigmaMeters, IntToDoubleFunction eastMeters) {
    for (int i = 0; i < fixes; i++) {
      GpsTime time = GpsTime.parse("2025-01-01T00:00:00").plusSeconds(30.0 * i);
      Vector3 position = at(eastMeters.applyAsDouble(i), 0);
      summary.add(
          new Fix(time, null, position, 0, new Dop(2, 2, 1, 1), sigmaMeters, 0, 9, List.of()));
    }
    return summary;
  }

  private static Vector3 at(double eastMeters, double upMeters) {
    return SITE.origin().plus(SITE.toEcef(new Enu(eastMeters, 0, upMeters)));
  }
}
