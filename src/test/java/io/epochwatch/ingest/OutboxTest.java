package io.epochwatch.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.producer.BufferExhaustedException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Checks what reaches Kafka when the producer rejects records, and that one station's failing timer
 * stops no other.
 */
class OutboxTest {
  private static final int SECONDS = 40;

  private final IngestRig rig = new IngestRig();
  private final StationOutput output = rig.context.output("A");

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void aRecordThatFailsForLackOfBufferSpaceIsSentAgain() throws Exception {
    StationStatus status = afterRefusalInABacklog(new BufferExhaustedException("no room for 60 s"));

    assertThat(status.totals().epochs()).isEqualTo(SECONDS);
    assertThat(rig.meters.droppedEpochs.count()).isZero();
  }

  @Test
  void anEpochThatKafkaRejectsCountsAsDroppedAndNotAsAGap() throws Exception {
    StationStatus status = afterRefusalInABacklog(new RecordTooLargeException("too large"));

    assertThat(status.totals().epochs()).isEqualTo(SECONDS - 1);
    assertThat(status.totals().droppedEpochs()).isEqualTo(1);
    assertThat(status.totals().gaps()).isZero();
  }

  @Test
  void settingsAndMetadataAreRepeatedWithinEveryMinute() throws Exception {
    output.offer(StationSettings.DEFAULT);
    records(1).forEach(output::offer);
    for (int second = 5; second <= 120; second += 5) {
      output.offer(new Heartbeat(second * 1000L, "c", LinkState.UP, "", 0, StreamCounts.NONE));
    }
    rig.stop();

    assertThat(rig.of("A").all(StationSettings.class)).hasSize(3);
    List<StationMetadata> metadata = rig.of("A").all(StationMetadata.class);
    assertThat(metadata).hasSize(3).containsOnly(metadata.get(0));
  }

  @Test
  void aFailingTickStopsNoOtherStationButAnErrorEndsTheTimer() throws Exception {
    CountDownLatch ticks = new CountDownLatch(3);
    tick(
        now -> {
          throw new IllegalStateException("planted");
        });
    tick(now -> ticks.countDown());
    IngestRig.until(() -> ticks.getCount() == 0);
    assertThat(rig.timer.isAlive()).isTrue();

    tick(
        now -> {
          throw new OutOfMemoryError("planted");
        });

    IngestRig.until(() -> !rig.timer.isAlive());
  }

  private void tick(EventLoopTimer.Ticking station) {
    rig.timer.loop.execute(() -> rig.timer.stations.add(station));
  }

  /** Everything is queued before Kafka refuses the epoch in the middle. */
  private StationStatus afterRefusalInABacklog(RuntimeException refusal) throws Exception {
    List<StationRecord> records = records(SECONDS);
    GpsTime middle = new StationRecords(records).epochs().get(SECONDS / 2).time();
    rig.refuseOnce(record -> record instanceof Epoch e && e.time().equals(middle), refusal);
    rig.kafkaAway = true;
    records.forEach(output::offer);
    rig.stop();
    return rig.of("A").status();
  }

  private static List<StationRecord> records(int seconds) {
    List<StationRecord> records = new ArrayList<>();
    new SimulatedStation(Scenario.healthy(1, GpsTime.parse("2025-03-05T00:10:00")))
        .run(seconds, records::add);
    return records;
  }
}
