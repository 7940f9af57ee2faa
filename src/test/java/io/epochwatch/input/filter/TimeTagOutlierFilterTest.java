package io.epochwatch.input.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.rinex.declared.DeclaredSpan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests that epochs with outlying dates are dropped, while real gaps and slowly sampled data are
 * kept.
 */
class TimeTagOutlierFilterTest {
  private final List<Long> passed = new ArrayList<>();
  private final List<GpsTime> strays = new ArrayList<>();
  private DeclaredSpan claim = DeclaredSpan.NONE;

  @Test
  void oneTagFarAheadIsLeftOutAndNamed() {
    read(0, 30, 5_000_000, 90, 120);
    assertThat(passed).containsExactly(0L, 30L, 90L, 120L);
    assertThat(strays).containsExactly(new GpsTime(0).plusSeconds(5_000_000));
  }

  @Test
  void realGapsAndSlowDataPassWhole() {
    read(0, 30, 5000, 5030, 6000, 7000, 8000);
    assertThat(passed).containsExactly(0L, 30L, 5000L, 5030L, 6000L, 7000L, 8000L);
    assertThat(strays).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0 900030 900060 900090, 900030 900060 900090",
    "900000 30 60 90, 30 60 90",
    "0 30 60 900090, 0 30 60",
    "900000 900030 900060 90, 900000 900030 900060",
    "9000 9030 9060 90 9120 9150, 9000 9030 9060 9120 9150",
    "0 30 900060 900090 900120 900150 900180 900210 900240, 900060 900090 900120 900150 900180 900210 900240",
    "0 1 2 3 40 5 6 7, 0 1 2 3 5 6 7",
    "0 30 60 390 120 150, 0 30 60 120 150",
    "0 30 60 5090 5120 150 180, 0 30 60 150 180",
    "0 9000 9030 9060 20000, 0 9000 9030 9060 20000",
    "0 900 1800 2700 3600 4500 5400 6300 7200, 0 900 1800 2700 3600 4500 5400 6300 7200"
  })
  void outliersAreDroppedAnywhereButLoneEpochsOfTheSameDayAreKept(String given, String kept) {
    read(Arrays.stream(given.split(" ")).mapToLong(Long::parseLong).toArray());
    assertThat(passed.stream().map(String::valueOf)).containsExactly(kept.split(" "));
    assertThat(strays).hasSize(given.split(" ").length - passed.size());
  }

  @Test
  void theDeclaredSpanDecidesOnALoneEpochAtAnEnd() {
    claim =
        DeclaredSpan.of(
            DeclaredSpan.Source.NAME, new GpsTime(0), new GpsTime(0).plusSeconds(86_400), 30);
    read(0, 80_000, 80_030, 80_060, 90_000);
    assertThat(passed).containsExactly(0L, 80_000L, 80_030L, 80_060L);
  }

  private void read(long... seconds) {
    TimeTagOutlierFilter filter =
        new TimeTagOutlierFilter(
            claim,
            record -> passed.add(((Epoch) record).time().nanos() / GpsTime.NANOS_PER_SECOND),
            strays::add);
    for (long second : seconds) {
      filter.accept(
          new EpochBuilder()
              .build(new GpsTime(second * GpsTime.NANOS_PER_SECOND), Epoch.NO_ARRIVAL));
    }
    filter.finish();
  }
}
