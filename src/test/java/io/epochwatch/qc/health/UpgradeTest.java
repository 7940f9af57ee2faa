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
 * Tests that problems which were active in a version 1 snapshot survive an upgrade. The fixture was
 * written by the release that used that version. It holds the snapshot of a simulated 30 s station
 * after six hours, with four faults in the last hour, and then the records of the next twelve
 * minutes. Each item is preceded by its length.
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
  void restoredProblemsStayActiveWithoutANewEvent() throws IOException {
    assertThat(causesAfter(UnaryOperator.identity()))
        .containsExactly("system_lost", "cn0_drop_band", "slip_burst", "multipath_rise");
    assertThat(changes).isEmpty();
  }

  @Test
  void aRestoredProblemClearsAgainstTheRestoredBaseline() throws IOException {
    assertThat(
            causesAfter(
                epoch ->
                    Cn0Loss.of(epoch, signal -> RadioBand.of(signal) == RadioBand.L1 ? -6 : 0)))
        .containsExactly("system_lost", "slip_burst", "multipath_rise");
    assertThat(changes).hasSize(1);
  }
}
