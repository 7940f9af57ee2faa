package io.epochwatch.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.antex.AntexTexts;
import io.epochwatch.config.Config;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.AntexFiles;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.rinex.Texts;
import io.epochwatch.sim.Scenario;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the pacing, backpressure and resumption of stations that are read from files. */
class FileStationTest {
  private static final GpsTime START = GpsTime.parse("2024-08-18T12:00:00");

  @TempDir Path folder;
  private Path undated;
  private final IngestRig rig = new IngestRig(1_000_000);

  @BeforeEach
  void record() throws IOException {
    SimulatedReceiver receiver =
        new SimulatedReceiver(Scenario.healthy(1, START).withoutEphemerides());
    undated = Files.write(folder.resolve("A.rtcm3"), receiver.next(400));
  }

  @AfterEach
  void close() throws Exception {
    rig.close();
  }

  private FileStation start(@Nullable String date, @Nullable Double speed, Supplier<GpsTime> last) {
    LocalDate day = date == null ? null : LocalDate.parse(date);
    ConfiguredStations configured =
        new ConfiguredStations(Config.load(null, List.of(undated.toString()), day, speed));
    Source source = configured.sources(caster -> new Sourcetable(List.of()), Map.of()).get("A");
    return new FileStation((Source.Files) source, rig.context, new Semaphore(1), last).start();
  }

  @Test
  void whatAFileLeavesOutIsInItsLastHeartbeat() throws Exception {
    String text = Texts.file("A", 0, 30, 60) + Texts.epochs(90).replace("2020", "2040");
    Files.writeString(undated, text);
    List<Heartbeat> heartbeats = finish(start(null, null, () -> null)).all(Heartbeat.class);
    assertThat(heartbeats.get(heartbeats.size() - 1).counts().notices())
        .contains("left out: 1 epoch with a wild date")
        .anyMatch(notice -> notice.contains("the epoch dated 2040"));
  }

  private StationRecords finish(FileStation station) throws Exception {
    station.done().get(1, TimeUnit.MINUTES);
    rig.stop();
    return rig.of("A");
  }

  @Test
  void theDateGivesTheWeekAndTheSpeedThePace() throws Exception {
    long startNanos = System.nanoTime();
    StationRecords read = finish(start("2024-08-18", 399.0, () -> null));
    assertThat(System.nanoTime() - startNanos).isGreaterThan(1_000_000_000);
    assertThat(read.epochs()).hasSize(400).first().extracting(Epoch::time).isEqualTo(START);
    assertThat(read.states()).endsWith(LinkState.ENDED);
  }

  @Test
  void theAntennasModelComesBeforeTheFirstEpoch() throws Exception {
    Path antex =
        Files.writeString(
            folder.resolve("a.atx"), AntexTexts.antenna("SIMULATED       NONE", "", 60));
    rig.antennas = AntexFiles.read(List.of(antex));

    List<StationRecord> records =
        finish(start("2024-08-18", null, () -> null)).all(StationRecord.class);

    assertThat(records.stream().takeWhile(record -> !(record instanceof Epoch)))
        .containsOnlyOnce(rig.antennas.find("SIMULATED", ""));
  }

  @Test
  void aCaptureWithoutADateIsRefusedAtTheStart() {
    assertThatThrownBy(() -> start(null, null, () -> null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("A.rtcm3", "--date");
  }

  @Test
  void aFileWaitsForKafkaAndLosesNothing() throws Exception {
    rig.kafkaAway = true;
    FileStation station = start("2024-08-18", null, () -> null);
    IngestRig.until(rig.outbox::isBusy);
    assertThat(rig.meters.epochs.count()).isLessThan(400);
    rig.kafkaAway = false;
    assertThat(finish(station).epochs()).hasSize(400);
  }

  @Test
  void aFileThatStartsDuringAKafkaOutageRetriesAndResumes() throws Exception {
    AtomicInteger calls = new AtomicInteger();
    Supplier<GpsTime> last =
        () -> {
          if (calls.getAndIncrement() == 0) {
            throw new UnavailableException("Kafka does not answer", null);
          }
          return START.plusSeconds(389);
        };
    assertThat(finish(start("2024-08-18", null, last)).epochs()).hasSize(10);
  }
}
