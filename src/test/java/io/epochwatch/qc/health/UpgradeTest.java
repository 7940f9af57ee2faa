package io.epochwatch.qc.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.event.HealthChange;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/**
 * Problems that stood in a snapshot of version 1. The file was written by the release that had that
 * version: the snapshot of a simulated 30 s station after six hours, the last of them with four
 * faults, and then the records of its next twelve minutes, each after its length.
 */
class UpgradeTest {
  private final List<HealthChange> changes = new ArrayList<>();

  private List<String> causesAfter(UnaryOperator<Epoch> change) throws IOException {
    try (DataInputStream in =
        new DataInputStream(
            new GZIPInputStream(
                UpgradeTest.class.getResourceAsStream("/health/four-problems-version-1.gz")))) {
      int records = in.readInt() - 1;
      StationEngine engine =
          StationEngine.restore("TEST", in.readNBytes(in.readInt()), event -> {});
      engine.observeFindings(
          finding -> {
            if (finding instanceof HealthChange health) {
              changes.add(health);
            }
          });
      for (int index = 0; index < records; index++) {
        StationRecord record = StationRecordSerde.fromBytes(in.readNBytes(in.readInt()));
        engine.accept(record instanceof Epoch epoch ? change.apply(epoch) : record);
      }
      return engine.status().health().problems().stream().map(ProblemStatus::cause).toList();
    }
  }

  @Test
  void theyStandOnAndAreNotToldAgain() throws IOException {
    assertThat(causesAfter(UnaryOperator.identity()))
        .containsExactly("system_lost", "cn0_drop_band", "slip_burst", "multipath_rise");
    assertThat(changes).isEmpty();
  }

  @Test
  void oneThatEndsClearsAgainstTheNormalFromBefore() throws IOException {
    assertThat(
            causesAfter(
                epoch ->
                    Cn0Loss.of(epoch, signal -> RadioBand.of(signal) == RadioBand.L1 ? -6 : 0)))
        .containsExactly("system_lost", "slip_burst", "multipath_rise");
    assertThat(changes).hasSize(1);
  }
}
