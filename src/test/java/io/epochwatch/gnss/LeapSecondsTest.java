package io.epochwatch.gnss;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeapSecondsTest {
  @ParameterizedTest
  @CsvSource({
    "1980-01-06T00:00:00, 1980-01-06T00:00:00Z",
    "2005-01-20T00:00:13, 2005-01-20T00:00:00Z",
    "2017-01-01T00:00:16, 2016-12-31T23:59:59Z",
    "2017-01-01T00:00:18, 2017-01-01T00:00:00Z",
    "2020-06-25T01:13:30, 2020-06-25T01:13:12Z"
  })
  void convertsBothWays(String gps, Instant utc) {
    assertThat(LeapSeconds.BUILT_IN.toUtc(GpsTime.parse(gps))).isEqualTo(utc);
    assertThat(LeapSeconds.BUILT_IN.toGps(utc)).isEqualTo(GpsTime.parse(gps));
  }

  @Test
  void takesLeapSecondsThatThisReleaseDoesNotKnow() {
    LeapSeconds table =
        LeapSeconds.BUILT_IN.with(List.of(LocalDate.of(2031, 1, 1), LocalDate.of(2017, 1, 1)));

    assertThat(table.at(GpsTime.parse("2030-12-31T12:00:00"))).isEqualTo(18);
    assertThat(table.at(GpsTime.parse("2031-01-01T12:00:00"))).isEqualTo(19);
  }
}
