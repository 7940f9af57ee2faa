package io.epochwatch.process;

import static io.epochwatch.StoredFixtures.read;
import static io.epochwatch.StoredFixtures.releasesWith;
import static io.epochwatch.StoredFixtures.write;
import static io.epochwatch.network.detection.ScriptedStation.FIRST_WINDOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.network.detection.ScriptedStation;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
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

/** Opens the network stage's state and evidence, as each release stored them during a jamming. */
class StoredNetworkTest {
  private static final int STATIONS = 20;
  private static final int JAMMED = 4;

  /** Enough for a snapshot, and for entries after it. */
  private static final int STORED_ROUNDS = 30;

  private static final int ROUNDS = STORED_ROUNDS + 15;

  static Stream<Path> releases() throws IOException {
    return releasesWith("network.gz");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void anOpenIncidentGoesOnAndIsClosedUnderItsOwnName(Path release) throws IOException {
    Incident opened = IncidentJson.read(read(release.resolve("incidents.gz")).get(0));
    List<byte[]> state = read(release.resolve("network.gz"));
    List<byte[]> evidence = read(release.resolve("evidence.gz"));
    try (Stage stage = new Stage()) {
      for (int i = 0; i < state.size(); i += 2) {
        stage.store.put(state.get(i), state.get(i + 1));
      }
      stage.give(evidence, STORED_ROUNDS);

      List<Incident> told = stage.told().stream().map(IncidentJson::read).toList();
      assertThat(stage.meters.unusable.count()).isZero();
      assertThat(told).extracting(Incident::id).containsOnly(opened.id());
      Incident last = told.get(told.size() - 1);
      assertThat(last.isOpen()).isFalse();
      assertThat(last.stations()).hasSize(JAMMED).isEqualTo(opened.stations());
    }
  }

  /** Writes this release's fixtures into the folder that is named. */
  public static void main(String[] args) throws IOException {
    Path release = Path.of(args[0]);
    List<ScriptedStation> stations =
        IntStream.range(0, STATIONS)
            .mapToObj(i -> new ScriptedStation("S" + i, 52, 4 + 0.2 * i))
            .toList();
    List<byte[]> evidence = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      stations.forEach(ScriptedStation::mend);
      if (round >= 2 && round <= STORED_ROUNDS) {
        stations.subList(0, JAMMED).forEach(station -> station.jam(RadioBand.L1, FIRST_WINDOW + 2));
      }
      for (ScriptedStation station : stations) {
        evidence.add(station.at(FIRST_WINDOW + round).toBytes());
      }
    }
    try (Stage stage = new Stage()) {
      stage.give(evidence.subList(0, STORED_ROUNDS * STATIONS), 0);
      List<byte[]> state = new ArrayList<>();
      try (KeyValueIterator<byte[], byte[]> all = stage.store.all()) {
        all.forEachRemaining(entry -> Collections.addAll(state, entry.key, entry.value));
      }
      write(release.resolve("network.gz"), state);
      write(release.resolve("incidents.gz"), stage.told());
    }
    write(
        release.resolve("evidence.gz"),
        evidence.subList(STORED_ROUNDS * STATIONS, evidence.size()));
  }

  private static final class Stage implements AutoCloseable {
    final NetworkMeters meters = new NetworkMeters(new SimpleMeterRegistry());
    private final TopologyTestDriver driver =
        new TopologyTestDriver(NetworkStage.topology(KafkaSettings.of("unused"), meters));
    final KeyValueStore<byte[], byte[]> store = driver.getKeyValueStore(Topic.NETWORK_STORE);

    /** The evidence of all stations in turn, round after round. */
    void give(List<byte[]> evidence, int firstRound) {
      var input =
          driver.createInputTopic(
              Topic.EVIDENCE.plainName(), new StringSerializer(), new ByteArraySerializer());
      for (int i = 0; i < evidence.size(); i++) {
        long round = FIRST_WINDOW + firstRound + i / STATIONS;
        input.pipeInput("S" + i % STATIONS, evidence.get(i), ScriptedStation.millis(round));
      }
    }

    List<byte[]> told() {
      return driver
          .createOutputTopic(
              Topic.INCIDENTS.plainName(), new StringDeserializer(), new ByteArrayDeserializer())
          .readValuesToList();
    }

    @Override
    public void close() {
      driver.close();
    }
  }
}
