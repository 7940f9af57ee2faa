package io.epochwatch.process;

import static io.epochwatch.network.detection.ScriptedStation.FIRST_WINDOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.network.detection.NetworkEngine;
import io.epochwatch.network.detection.ScriptedStation;
import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.qc.evidence.DataFlow;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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

class NetworkProcessorTest {
  @TempDir Path state;

  private final NetworkMeters meters = new NetworkMeters(new SimpleMeterRegistry());
  private final List<ScriptedStation> stations =
      IntStream.range(0, 20).mapToObj(i -> new ScriptedStation("S" + i, 52, 4 + 0.2 * i)).toList();
  private final List<String> expected = new ArrayList<>();
  private final List<String> published = new ArrayList<>();
  private final NetworkEngine undisturbed =
      new NetworkEngine(
          incident -> expected.add(new String(IncidentJson.toBytes(incident), UTF_8)));
  private TopologyTestDriver driver;

  @BeforeEach
  void start() {
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    driver =
        new TopologyTestDriver(
            NetworkStage.topology(KafkaSettings.of("unused"), meters), properties);
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Test
  void aTaskThatMovesInTheMiddleOfAWindowPublishesTheSameIncidents() {
    for (int round = 0; round < 50; round++) {
      if (round >= 5 && round < 30) {
        int reach = Math.min(stations.size(), round);
        stations.forEach(ScriptedStation::mend);
        long since = FIRST_WINDOW + round;
        stations.subList(0, reach).forEach(station -> station.jam(RadioBand.L1, since));
      } else {
        stations.forEach(ScriptedStation::mend);
      }
      give(stations.subList(0, 7), round);
      if (round % 3 == 0) {
        restart(UnaryOperator.identity());
      }
      give(stations.subList(7, 20), round);
    }

    assertThat(published).hasSizeGreaterThan(10).isEqualTo(expected);
    assertThat(published.get(published.size() - 1)).contains("\"closed\"");
    assertThat(stored()).as("snapshots have replaced entries").hasSizeLessThan(500);
  }

  @Test
  void unreadableEvidenceIsCountedAndHarmsNothing() {
    for (byte[] junk :
        List.of(new byte[0], new byte[] {2, 9}, "{}".getBytes(UTF_8), new byte[50_000])) {
      pipe("S0", junk, 0);
    }
    pipe(null, stations.get(0).at(FIRST_WINDOW).toBytes(), 0);
    jamThree();

    assertThat(meters.unusable.count()).isEqualTo(5);
    assertThat(published).hasSize(1).isEqualTo(expected);
  }

  @Test
  void damagedStateIsDroppedAndTheSearchGoesOn() {
    give(stations, 0);
    restart(value -> new byte[] {1, 2});
    jamThree();

    assertThat(meters.unusable.count()).isEqualTo(1);
    assertThat(published).singleElement().asString().contains("\"open\"");
  }

  @Test
  void stateOfALaterReleaseStopsTheStageAndIsLeftAsItIs() {
    give(stations, 0);
    restart(value -> new byte[] {2, 7});

    assertThatThrownBy(() -> give(stations, 1)).hasRootCauseInstanceOf(LaterFormatException.class);
    assertThat(stored()).hasSameSizeAs(stations).allMatch(entry -> entry.value[1] == 7);
  }

  @Test
  void filesThatHaveEndedAreJudgedAsTimePasses() {
    for (ScriptedStation station : stations.subList(0, 3)) {
      pipe(
          station.name,
          station
              .flow(DataFlow.RECORDING, 0)
              .jam(RadioBand.L1, FIRST_WINDOW)
              .at(FIRST_WINDOW)
              .toBytes(),
          0);
      pipe(station.name, station.flow(DataFlow.LEAVING, 0).at(FIRST_WINDOW).toBytes(), 0);
    }
    for (int step = 0; step < 5; step++) {
      driver.advanceWallClockTime(Duration.ofSeconds(5));
    }
    collect();

    assertThat(published).hasSize(2);
  }

  private void jamThree() {
    stations.subList(0, 3).forEach(station -> station.jam(RadioBand.L1, FIRST_WINDOW + 1));
    IntStream.range(1, 4).forEach(round -> give(stations, round));
  }

  private void give(List<ScriptedStation> some, int round) {
    for (ScriptedStation station : some) {
      pipe(station.name, station.at(FIRST_WINDOW + round).toBytes(), round);
      undisturbed.accept(
          station.name,
          station.at(FIRST_WINDOW + round),
          ScriptedStation.millis(FIRST_WINDOW + round));
    }
  }

  private void pipe(String station, byte[] value, int round) {
    driver
        .createInputTopic(
            Topic.EVIDENCE.plainName(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(station, value, ScriptedStation.millis(FIRST_WINDOW + round));
    collect();
  }

  private void collect() {
    published.addAll(
        driver
            .createOutputTopic(
                Topic.INCIDENTS.plainName(), new StringDeserializer(), new StringDeserializer())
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
    return driver.getKeyValueStore(Topic.NETWORK_STORE);
  }
}
