package io.epochwatch.qc;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.Recorded;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void restoringAtRandomRecordsChangesNothing(long seed) {
    assertRestoresExactly(Eventful.records(seed), new SplittableRandom(seed), 0.15);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rinex/delf0010.21o",
        "rinex/CEDA00USA_R_20182100000_23H_15S_MO.rnx.gz"
            + " rinex/ELKO00USA_R_20182100000_01D_MN.rnx.gz",
        "rtcm/switch_legacy_msm_legacy_msm.rtcm3",
        "rtcm/rover_5hz_msm7.rtcm3"
      })
  void restoringAtRandomRecordsChangesNothingOnRealData(String files) {
    assertRestoresExactly(read(files), new SplittableRandom(1), 0.1);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz"
            + " rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz",
        "rinex/york0440.15d",
        "rtcm/msm7_36min_time_jump.rtcm3",
        "rtcm/sept_polarx5_STR17_week_rollover.rtcm3"
      })
  void restoringAtEveryRecordChangesNothing(String files) {
    assertRestoresExactly(read(files), new SplittableRandom(1), 1);
  }

  @Test
  void aSnapshotDoesNotGrowWithTime() {
    Run run = new Run();
    SimulatedStation station = new SimulatedStation(Scenario.healthy(1, Wire.START).every(120));
    station.run(2 * 86_400, run);
    int bytes = run.engine().snapshot().length;

    station.run(4 * 86_400, run);

    assertThat(run.engine().snapshot().length).isLessThan(bytes * 12 / 10);
  }

  private static List<StationRecord> read(String files) {
    return Recorded.of(Stream.of(files.split(" ", -1)).map(SharedData::file).toArray(Path[]::new))
        .records();
  }

  private static void assertRestoresExactly(
      List<StationRecord> records, SplittableRandom random, double chance) {
    Run steady = new Run();
    List<Event> events = new ArrayList<>();
    StationEngine restored = new StationEngine("TEST", events::add);
    List<HourEntry> steadyEntries = new ArrayList<>();
    List<HourEntry> entries = new ArrayList<>();
    steady.engine().hourlyAggregator().writeTo(steadyEntries);
    for (int index = 0; index < records.size(); index++) {
      if (random.nextDouble() < chance) {
        restored = StationEngine.restore("TEST", restored.snapshot(), events::add);
        assertThat(restored.status())
            .as("before record %d", index)
            .isEqualTo(steady.engine().status());
      }
      steady.accept(records.get(index));
      restored.hourlyAggregator().writeTo(entries);
      restored.accept(records.get(index));
    }
    assertThat(json(events)).isNotEmpty().isEqualTo(json(steady.events()));
    assertThat(entries).isNotEmpty().isEqualTo(steadyEntries);
    assertThat(Arrays.mismatch(restored.snapshot(), steady.engine().snapshot())).isEqualTo(-1);
  }

  private static List<String> json(List<Event> events) {
    return events.stream()
        .map(event -> new String(EventJson.toBytes(event), StandardCharsets.UTF_8))
        .toList();
  }
}
