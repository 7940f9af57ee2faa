package io.epochwatch.input.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StrayTagsTest {
  private final List<Long> passed = new ArrayList<>();
  private final List<GpsTime> strays = new ArrayList<>();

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

  private void read(long... seconds) {
    StrayTags filter =
        new StrayTags(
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
