package io.epochwatch.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import io.epochwatch.PublishedSchema;
import io.epochwatch.RealNetwork;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Passes a real network through the station stage and the coordinate stage without a broker, while
 * both keep losing their heap. {@code CoordinateKillTest} does the same with real processes.
 */
class ReplayedNetworkTest {
  private static final KafkaSettings KAFKA = KafkaSettings.of("unused");

  @TempDir Path folder;

  private final Random random = new Random(1);

  @Test
  void theSolutionsAreThoseOfCheck() throws IOException {
    RealNetwork network = RealNetwork.geonet();
    List<String> solutions = coordinateStage(stationStage(network));

    assertThat(solutions).isEqualTo(network.solutionsInMemory());
    network.assertEndAsInCheck(solutions);
    JsonSchema schema = PublishedSchema.closed("coordinates");
    assertThat(solutions).flatMap(json -> schema.validate(json, InputFormat.JSON)).isEmpty();
  }

  private List<KeyValue<String, byte[]>> stationStage(RealNetwork network) {
    ProcessMeters meters = new ProcessMeters(new SimpleMeterRegistry());
    List<StationProcessor> processors = new ArrayList<>();
    Topology topology =
        StationStage.topology(
            KAFKA,
            () -> {
              processors.add(0, new StationProcessor(meters, JournaledEngine::check, name -> null));
              return processors.get(0);
            });
    try (TopologyTestDriver driver = driver(topology)) {
      TestInputTopic<String, byte[]> epochs = input(driver, Topic.EPOCHS);
      network.read(
          (station, record) -> {
            epochs.pipeInput(station, StationRecordSerde.toBytes(record));
            if (random.nextInt(100) == 0) {
              processors.get(0).close();
            }
          });
      return driver
          .createOutputTopic(
              Topic.PHASES.plainName(), new StringDeserializer(), new ByteArrayDeserializer())
          .readKeyValuesToList();
    }
  }

  private List<String> coordinateStage(List<KeyValue<String, byte[]>> snapshots) {
    CoordinateMeters meters = new CoordinateMeters(new SimpleMeterRegistry());
    List<CoordinateProcessor> processors = new ArrayList<>();
    Topology topology =
        CoordinateStage.topology(
            KAFKA,
            () -> {
              processors.add(0, new CoordinateProcessor(meters));
              return processors.get(0);
            });
    try (TopologyTestDriver driver = driver(topology)) {
      TestInputTopic<String, byte[]> phases = input(driver, Topic.PHASES);
      for (KeyValue<String, byte[]> snapshot : snapshots) {
        phases.pipeInput(snapshot.key, snapshot.value);
        if (random.nextInt(10) == 0) {
          processors.get(0).close();
        }
      }
      long steps = PhaseWindows.STARTUP.dividedBy(CoordinateProcessor.CLOCK_STEP);
      for (int step = 0; step < steps; step++) {
        driver.advanceWallClockTime(CoordinateProcessor.CLOCK_STEP);
      }
      return driver
          .createOutputTopic(
              Topic.COORDINATES.plainName(), new StringDeserializer(), new StringDeserializer())
          .readValuesToList();
    }
  }

  private TopologyTestDriver driver(Topology topology) {
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    return new TopologyTestDriver(topology, properties);
  }

  private static TestInputTopic<String, byte[]> input(TopologyTestDriver driver, Topic topic) {
    return driver.createInputTopic(
        topic.plainName(), new StringSerializer(), new ByteArraySerializer());
  }
}
