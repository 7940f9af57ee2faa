package io.epochwatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.StreamCounts;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Checks which records are admitted after a station has moved from an old ingester to a new one.
 */
class IngesterFenceTest {
  private static final long OLD = 7;
  private static final long NEW = 3;
  private static final StationRecord DATA = new PipelineLoss(1);

  private final IngesterFence fence = new IngesterFence(IngesterFence.NOBODY);

  @BeforeEach
  void handOverAtSecondTwenty() {
    assertThat(admits(OLD, true, DATA, 0)).isTrue();
    assertThat(admits(NEW, true, DATA, 20)).isTrue();
  }

  @Test
  void theBacklogOfTheEarlierOwnerIsKeptOutUpToItsNewestHeartbeat() {
    assertThat(admits(NEW, false, beat(300), 300)).isTrue();

    assertThat(admits(OLD, false, beat(5), 304)).isFalse();
    assertThat(admits(OLD, false, DATA, 304)).isFalse();
    assertThat(admits(OLD, false, beat(304), 304)).isFalse();
    assertThat(admits(NEW, false, DATA, 305)).isTrue();
  }

  @Test
  void theOldOwnerGetsTheStationBackOnceTheNewOneIsSilent() {
    assertThat(admits(NEW, false, beat(100), 100)).isTrue();

    assertThat(admits(OLD, false, beat(95), 300)).isFalse();
    assertThat(admits(OLD, false, beat(115), 300)).isTrue();
    assertThat(admits(OLD, false, DATA, 300)).isTrue();
  }

  @Test
  void aClockThatRunsAheadNeitherTakesAStationNorHoldsIt() {
    assertThat(admits(OLD, false, beat(9_000), 21)).isFalse();

    assertThat(admits(NEW, false, beat(9_000), 25)).isTrue();
    assertThat(admits(OLD, false, beat(40), 40)).isTrue();
  }

  @Test
  void aRecordWithoutATokenIsAdmittedAndChangesNothing() {
    assertThat(fence.admits(new RecordHeaders(), beat(900), 900_000)).isTrue();
    assertThat(fence.holder()).isEqualTo(NEW);
  }

  private boolean admits(long token, boolean isFirst, StationRecord record, long storedSecond) {
    Headers headers = new RecordHeaders();
    IngesterFence.mark(headers, token, isFirst);
    return fence.admits(headers, record, storedSecond * 1000);
  }

  private static Heartbeat beat(long second) {
    return new Heartbeat(second * 1000, "caster", LinkState.UP, "", 0, StreamCounts.NONE);
  }
}
