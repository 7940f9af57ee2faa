package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.network.baseline.CoordinateEngine;
import io.epochwatch.network.baseline.CoordinateJson;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stage must publish what an engine in memory gives for the same windows. */
class CoordinateProcessorTest {
  private static final GpsTime START = GpsTime.parse("2025-03-05T01:40:00");
  private static final long FIRST_WINDOW = PhaseSnapshot.windowOf(START);
  private static final int WINDOWS = 42;

  /** Three neighbours, of which C has forgotten its antenna height. */
  private static final Map<String, List<PhaseSnapshot>> RECORDINGS =
      new TreeMap<>(Map.of("A", record(1, 0), "B", record(2, 0), "C", record(3, -1.5)));

  @TempDir Path state;

  private final CoordinateMeters meters = new CoordinateMeters(new SimpleMeterRegistry());
  private final List<String> published = new ArrayList<>();
  private TopologyTestDriver driver;

  private static List<PhaseSnapshot> record(int seed, double wrongMeters) {
    Scenario scenario =
        Scenario.healthy(seed, START)
            .at(52 + 0.1 * seed, 4 + 0.1 * seed * seed)
            .every(60)
            .with(new Fault(0, 1e9, new Effect.WrongPosition(new Enu(0, 0, wrongMeters))));
    StationEngine engine = new StationEngine("any", event -> {});
    List<PhaseSnapshot> snapshots = new ArrayList<>();
    new SimulatedStation(scenario)
        .run(
            WINDOWS * PhaseSnapshot.WINDOW_SECONDS,
            record -> {
              engine.accept(record);
              if (engine.phaseSnapshot() != null) {
                snapshots.add(engine.phaseSnapshot());
              }
            });
    return snapshots;
  }

  @BeforeEach
  void start() {
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    driver =
        new TopologyTestDriver(
            CoordinateStage.topology(
                KafkaSettings.of("unused"), () -> new CoordinateProcessor(meters)),
            properties);
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Test
  void filesThatAreReadOneAfterAnotherAreComparedOnceAllHaveEnded() {
    for (String station : RECORDINGS.keySet()) {
      for (int round = 0; round < WINDOWS; round++) {
        pipe(station, snapshot(station, round, DataFlow.RECORDING).toBytes(), 0);
        if (round == 20) {
          passWallClock(Duration.ofMinutes(2));
          restart(UnaryOperator.identity());
        }
      }
      pipe(station, snapshot(station, WINDOWS - 1, DataFlow.LEAVING).toBytes(), 0);
      passWallClock(Duration.ofSeconds(20));
    }
    assertThat(published).isEmpty();
    passWallClock(Duration.ofSeconds(10));

    assertThat(published).isEqualTo(inMemory(DataFlow.RECORDING, (station, round) -> true));
    assertThat(published.get(published.size() - 1)).contains("\"C\"", "\"fail\"");
    assertThat(stored()).as("only the headers are left").hasSize(1);
  }

  @Test
  void liveStationsGiveTheSameSolutionsThoughOneLagsAndTheTaskMoves() {
    for (int round = 0; round < WINDOWS; round++) {
      pipeLive("A", round, round);
      if (round % 9 == 4) {
        restart(UnaryOperator.identity());
      }
      pipeLive("B", round, round);
      // C's processor stands still for six minutes at a time.
      for (int late = Math.max(0, round - 2); round % 3 == 2 && late <= round; late++) {
        pipeLive("C", late, round);
      }
      if (round == 0) {
        pipeLive("C", 0, 0);
      }
    }

    assertThat(published)
        .hasSizeGreaterThan(9)
        .isEqualTo(inMemory(DataFlow.STREAMING, (station, round) -> true));
    assertThat(stored()).as("checkpoints have replaced snapshots").hasSizeLessThan(3 * 15 + 15);
  }

  @Test
  void aSilentLiveStationIsGivenUpAfterTenMinutesAndCanReturn() {
    BiPredicate<String, Integer> sends =
        (station, round) -> !station.equals("A") || round < 8 || round > 19;
    for (int round = 0; round < WINDOWS; round++) {
      for (String station : RECORDINGS.keySet()) {
        if (sends.test(station, round)) {
          pipeLive(station, round, round);
        }
      }
      if (round == 12 || round == 13) {
        assertThat(published.stream().anyMatch(json -> json.contains("\"2025-03-05T02:00:00\"")))
            .as("the full hour's solutions, ten minutes after A's first missing window")
            .isEqualTo(round == 13);
      }
    }

    assertThat(published).isEqualTo(inMemory(DataFlow.STREAMING, sends));
  }

  @Test
  void unreadableAndUntimelySnapshotsAreCountedAndHarmNothing() {
    for (int round = 0; round < WINDOWS; round++) {
      pipeRound(round);
      if (round == 5) {
        for (byte[] junk : List.of(new byte[0], new byte[] {3, 9}, new byte[100_000])) {
          pipe("A", junk, round);
        }
        pipe(null, snapshot("A", 6, DataFlow.STREAMING).toBytes(), round);
        pipe("EARLY", snapshot("A", 30, DataFlow.STREAMING).toBytes(), round);
        pipe("LATE", snapshot("A", 1, DataFlow.STREAMING).toBytes(), round);
      }
    }

    assertThat(meters.unusable.count()).isEqualTo(4);
    assertThat(meters.untimely.count()).isEqualTo(2);
    assertThat(published).isEqualTo(inMemory(DataFlow.STREAMING, (station, round) -> true));
  }

  @Test
  void damagedStateIsDroppedAndTheCheckGoesOn() {
    for (int round = 0; round < WINDOWS; round++) {
      pipeRound(round);
      if (round == 16) {
        restart(value -> value.length > 100 ? new byte[] {1, 2} : value);
        published.clear();
      }
    }

    assertThat(meters.unusable.count()).isEqualTo(1);
    assertThat(published).isEqualTo(inMemory(DataFlow.STREAMING, (station, round) -> round > 16));
  }

  @Test
  void damageToARecordingsStateCostsTheLiveStationsNothing() {
    for (int round = 0; round < WINDOWS; round++) {
      pipeRound(round);
      if (round == 16) {
        pipe("FILE", snapshot("A", 0, DataFlow.RECORDING).toBytes(), round);
        restart(UnaryOperator.identity());
        stored().stream()
            .filter(entry -> new String(entry.key, UTF_8).endsWith("FILE"))
            .forEach(entry -> store().put(entry.key, new byte[] {1, 2}));
      }
    }

    assertThat(meters.unusable.count()).isEqualTo(1);
    assertThat(published).isEqualTo(inMemory(DataFlow.STREAMING, (station, round) -> true));
  }

  @Test
  void stateOfALaterReleaseStopsTheStageAndIsLeftAsItIs() {
    pipeRound(0);
    restart(value -> new byte[] {2, 7});

    assertThatThrownBy(() -> pipeRound(1)).hasRootCauseInstanceOf(LaterFormatException.class);
    assertThat(stored()).hasSize(7).allMatch(entry -> entry.value[1] == 7);
  }

  private static List<String> inMemory(DataFlow flow, BiPredicate<String, Integer> sends) {
    List<String> solutions = new ArrayList<>();
    CoordinateEngine engine =
        new CoordinateEngine(
            solution -> solutions.add(new String(CoordinateJson.toBytes(solution), UTF_8)));
    for (int round = 0; round < WINDOWS; round++) {
      SortedMap<String, PhaseSnapshot> window = new TreeMap<>();
      for (String station : RECORDINGS.keySet()) {
        if (sends.test(station, round)) {
          window.put(station, snapshot(station, round, flow));
        }
      }
      engine.evaluate(FIRST_WINDOW + round, window);
    }
    if (flow == DataFlow.RECORDING) {
      engine.finish();
    }
    return solutions;
  }

  private static PhaseSnapshot snapshot(String station, int round, DataFlow flow) {
    PhaseSnapshot recorded = RECORDINGS.get(station).get(round);
    return new PhaseSnapshot(
        flow == DataFlow.STREAMING ? DataOrigin.LIVE : DataOrigin.RECORDED,
        flow,
        recorded.window(),
        recorded.offsetMillis(),
        recorded.leapSeconds(),
        recorded.content(),
        recorded.setup(),
        recorded.satellites());
  }

  private void pipeRound(int round) {
    RECORDINGS.keySet().forEach(station -> pipeLive(station, round, round));
  }

  private void pipeLive(String station, int round, int arrivalRound) {
    pipe(station, snapshot(station, round, DataFlow.STREAMING).toBytes(), arrivalRound);
  }

  private void pipe(String station, byte[] value, int round) {
    driver
        .createInputTopic(
            Topic.PHASES.plainName(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(
            station,
            value,
            LeapSeconds.BUILT_IN.toUtc(PhaseSnapshot.startOf(FIRST_WINDOW + round)));
    collect();
  }

  private void passWallClock(Duration time) {
    for (long left = time.dividedBy(CoordinateProcessor.CLOCK_STEP); left > 0; left--) {
      driver.advanceWallClockTime(CoordinateProcessor.CLOCK_STEP);
    }
    collect();
  }

  private void collect() {
    published.addAll(
        driver
            .createOutputTopic(
                Topic.COORDINATES.plainName(), new StringDeserializer(), new StringDeserializer())
            .readValuesToList());
  }

  /** A new task, which has nothing but the store. */
  private void restart(UnaryOperator<byte[]> change) {
    List<KeyValue<byte[], byte[]>> entries = stored();
    stop();
    start();
    entries.forEach(entry -> store().put(entry.key, change.apply(entry.value)));
  }

  private List<KeyValue<byte[], byte[]>> stored() {
    List<KeyValue<byte[], byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<byte[], byte[]> all = store().all()) {
      all.forEachRemaining(entries::add);
    }
    return entries;
  }

  private KeyValueStore<byte[], byte[]> store() {
    return driver.getKeyValueStore(Topic.BASELINE_STORE);
  }
}
