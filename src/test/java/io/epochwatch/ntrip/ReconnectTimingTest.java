package io.epochwatch.ntrip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.retry.ExponentialBackoff;
import io.epochwatch.station.LinkState;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks the waits before a reconnect, and the time-out after which a stream counts as stalled. */
class ReconnectTimingTest {
  private static final GpsTime START = GpsTime.of(LocalDateTime.of(2024, 1, 1, 0, 0));

  @Test
  void theBackOffDoublesUpToAMinuteAndNeverGivesUp() {
    ExponentialBackoff backoff = new ExponentialBackoff();
    for (long most : new long[] {2_000, 4_000, 8_000, 16_000, 32_000}) {
      assertThat(backoff.nextWait(ReconnectPolicy.after(LinkState.CLOSED)).toMillis())
          .isBetween(most / 2, most);
    }
    Set<Long> waits = new HashSet<>();
    for (int i = 0; i < 1_000; i++) {
      waits.add(backoff.nextWait(ReconnectPolicy.after(LinkState.CLOSED)).toMillis());
    }
    assertThat(waits).hasSizeGreaterThan(500).allMatch(wait -> wait >= 30_000 && wait <= 60_000);
    backoff.reset();
    assertThat(backoff.nextWait(ReconnectPolicy.after(LinkState.CLOSED)).toMillis())
        .isBetween(1_000L, 2_000L);
  }

  @Test
  void aRefusedLoginWaitsLonger() {
    ExponentialBackoff backoff = new ExponentialBackoff();
    for (long most : new long[] {20_000, 40_000, 80_000, 160_000, 300_000, 300_000}) {
      assertThat(backoff.nextWait(ReconnectPolicy.after(LinkState.UNAUTHORIZED)).toMillis())
          .isBetween(most / 2, most);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.2,30", "1,30", "15,375", "30,750"})
  void theStallTimeOutOutlastsTwentyEpochsAtAnyRate(double interval, double seconds) {
    StallTimeout timeout = new StallTimeout(30);
    assertThat(timeout.seconds()).isEqualTo(75);
    for (int epoch : new int[] {0, 1, 2, 2, 6}) {
      timeout.observe(START.plusSeconds(epoch * interval));
    }
    assertThat(timeout.seconds()).isEqualTo(seconds);
  }
}
