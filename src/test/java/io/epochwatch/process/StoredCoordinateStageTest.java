package io.epochwatch.process;

import static io.epochwatch.StoredFixtures.read;
import static io.epochwatch.StoredFixtures.releasesWith;
import static io.epochwatch.StoredFixtures.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.network.baseline.SyntheticNetwork;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens the coordinate stage's store as each release left it after 56 minutes of two neighbours,
 * and goes on with the stored phase snapshots of the next minutes.
 */
class StoredCoordinateStageTest {
  private static final List<String> STATIONS = List.of("A", "B");
  private static final int STORED_WINDOWS = 28;
  private static final int LATER_WINDOWS = 4;
  private static final ObjectMapper JSON = new ObjectMapper();

  static Stream<Path> releases() throws IOException {
    return releasesWith("coordinate-stage.gz");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theNextSolutionsRestOnTheWindowsBeforeTheUpgrade(Path release) throws IOException {
    List<byte[]> state = read(release.resolve("coordinate-stage.gz"));
    List<byte[]> expected = read(release.resolve("coordinates.gz"));
    try (Stage stage = new Stage()) {
      for (int i = 0; i < state.size(); i += 2) {
        stage.store.put(state.get(i), state.get(i + 1));
      }

      List<byte[]> solutions = stage.process(read(release.resolve("phases.gz")));

      assertThat(stage.meters.unusable.count()).isZero();
      assertThat(solutions).hasSameSizeAs(STATIONS);
      for (int i = 0; i < solutions.size(); i++) {
        JsonNode solution = JSON.readTree(solutions.get(i));
        for (String field : List.of("station", "gpsTime", "verdict", "hours")) {
          assertThat(solution.required(field)).isEqualTo(JSON.readTree(expected.get(i)).get(field));
        }
      }
    }
  }

  /** Writes this release's fixtures into the folder that is named. */
  public static void main(String[] args) throws IOException {
    Path release = Path.of(args[0]);
    SyntheticNetwork network = new SyntheticNetwork(GnssSystem.GPS);
    network.add("A", 52, 4);
    network.add("B", 52.1, 4.2);
    try (Stage stage = new Stage()) {
      stage.process(liveSnapshots(network, STORED_WINDOWS));
      List<byte[]> state = new ArrayList<>();
      try (KeyValueIterator<byte[], byte[]> all = stage.store.all()) {
        all.forEachRemaining(entry -> Collections.addAll(state, entry.key, entry.value));
      }
      List<byte[]> later = liveSnapshots(network, LATER_WINDOWS);
      write(release.resolve("coordinate-stage.gz"), state);
      write(release.resolve("phases.gz"), later);
      write(release.resolve("coordinates.gz"), stage.process(later));
    }
  }

  private static List<byte[]> liveSnapshots(SyntheticNetwork network, int windows) {
    return Stream.generate(network::next)
        .limit(windows)
        .flatMap(window -> window.values().stream())
        .map(
            each ->
                new PhaseSnapshot(
                        DataOrigin.LIVE,
                        DataFlow.STREAMING,
                        each.window(),
                        each.offsetMillis(),
                        each.leapSeconds(),
                        each.content(),
                        each.setup(),
                        each.satellites())
                    .toBytes())
        .toList();
  }

  private static final class Stage implements AutoCloseable {
    final CoordinateMeters meters = new CoordinateMeters(new SimpleMeterRegistry());
    private final TopologyTestDriver driver =
        new TopologyTestDriver(
            CoordinateStage.topology(
                KafkaSettings.of("unused"), () -> new CoordinateProcessor(meters)));
    final KeyValueStore<byte[], byte[]> store = driver.getKeyValueStore(Topic.BASELINE_STORE);

    /** Takes the snapshots of the stations in turn, and returns the solutions that they lead to. */
    List<byte[]> process(List<byte[]> snapshots) {
      var input =
          driver.createInputTopic(
              Topic.PHASES.plainName(), new StringSerializer(), new ByteArraySerializer());
      for (int i = 0; i < snapshots.size(); i++) {
        long window = PhaseSnapshot.fromBytes(snapshots.get(i)).window();
        input.pipeInput(
            STATIONS.get(i % STATIONS.size()),
            snapshots.get(i),
            LeapSeconds.BUILT_IN.toUtc(PhaseSnapshot.startOf(window)));
      }
      return driver
          .createOutputTopic(
              Topic.COORDINATES.plainName(), new StringDeserializer(), new ByteArrayDeserializer())
          .readValuesToList();
    }

    @Override
    public void close() {
      driver.close();
    }
  }
}
