package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Undisturbed;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationRecordSerde;
import io.epochwatch.kafka.Topic;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StationProcessorTest {
  private static final GpsTime START = GpsTime.parse("2025-03-05T00:55:00");

  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final List<StationProcessor> processors = new ArrayList<>();
  private final Undisturbed undisturbed = new Undisturbed();
  private Predicate<StationRecord> failing = record -> false;
  private TopologyTestDriver driver;
  private TestInputTopic<String, byte[]> input;

  @BeforeEach
  void startTopology(@TempDir Path state) {
    ProcessMeters meters = new ProcessMeters(registry);
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    Topology topology =
        StationTopology.build(
            KafkaSettings.of("unused"),
            () -> {
              processors.add(new StationProcessor(meters, this::checkAndPerhapsFail));
              return processors.get(processors.size() - 1);
            });
    driver = new TopologyTestDriver(topology, properties);
    input =
        driver.createInputTopic(
            Topic.EPOCHS.plainName(), new StringSerializer(), new ByteArraySerializer());
  }

  @AfterEach
  void stopTopology() {
    driver.close();
  }

  @Test
  void losingTheHeapAtAnyRecordChangesNoEvent() {
    Random random = new Random(1);
    for (StationRecord record : records(600)) {
      send("A", record);
      if (random.nextInt(40) == 0) {
        forgetHeap();
      }
    }
    send("A", heartbeat(LinkState.ENDED));

    assertThat(events()).isEqualTo(undisturbed.events());
    assertThat(undisturbed.events().get("A")).anyMatch(event -> event.contains("\"summary\""));
    assertThat(output(Topic.STATUS.plainName()).readKeyValuesToMap())
        .isEqualTo(undisturbed.statuses());
    assertThat(storedKeys()).isLessThanOrEqualTo(Journal.RECORDS_PER_SNAPSHOT);
  }

  @Test
  void unreadableRecordsAreSetAsideWithTheirCauseAndPlace() {
    input.pipeInput("A", "text".getBytes(UTF_8));
    input.pipeInput("A", new byte[] {0x08, 0x7f});
    input.pipeInput(null, StationRecordSerde.toBytes(new AcceptNormal()));
    input.pipeInput("A", (byte[]) null);
    records(30).forEach(record -> send("A", record));

    List<TestRecord<String, String>> letters =
        output(Topic.DEAD_LETTERS.plainName()).readRecordsToList();
    assertThat(letters).hasSize(4);
    assertThat(letters.get(0).value()).isEqualTo("text");
    assertThat(header(letters.get(1), "cause")).contains("format 127");
    assertThat(header(letters.get(1), "origin")).isEqualTo("gnss.epochs-0 offset 1");
    assertThat(registry.counter("epochwatch.process.set.aside.records").count()).isEqualTo(4);
    assertThat(events()).isNotEmpty().isEqualTo(undisturbed.events());
  }

  @Test
  void aRecordThatFailsHalfwayLeavesNoTrace() {
    Heartbeat poison = heartbeat(LinkState.FORBIDDEN);
    failing = poison::equals;
    List<StationRecord> records = records(100);
    for (int i = 0; i < records.size(); i++) {
      send("A", records.get(i));
      send("B", records.get(i));
      if (i == 90) {
        input.pipeInput("A", StationRecordSerde.toBytes(poison));
      }
    }

    assertThat(events()).isEqualTo(undisturbed.events());
    assertThat(output(Topic.DEAD_LETTERS.plainName()).getQueueSize()).isEqualTo(1);
  }

  @Test
  void aStationThatKeepsFailingStartsAfreshAndKeepsItsSettings() {
    send("A", new StationSettings(5, null, Map.of(), LeapSeconds.BUILT_IN, true));
    records(10).forEach(record -> send("A", record));
    failing = AcceptNormal.class::isInstance;
    for (int i = 0; i < StationProcessor.FAILURES_BEFORE_RESTART; i++) {
      send("A", new AcceptNormal());
    }
    forgetHeap();
    send("A", heartbeat(LinkState.UP));

    assertThat(output(Topic.STATUS.plainName()).readKeyValuesToMap().get("A"))
        .contains("\"simulated\":true", "\"totals\":{\"epochs\":0");
  }

  @Test
  void damagedStateIsSetAsideAndTheStationGoesOn() {
    records(300).forEach(record -> send("A", record));
    KeyValueStore<byte[], byte[]> store = driver.getKeyValueStore(Topic.STATE_STORE);
    byte[] snapshotKey = {'A', 0, 0, 0};
    store.put(snapshotKey, Arrays.copyOf(store.get(snapshotKey), 100));
    forgetHeap();
    send("A", heartbeat(LinkState.UP));

    assertThat(header(output(Topic.DEAD_LETTERS.plainName()).readRecord(), "cause"))
        .contains("is damaged");
    assertThat(output(Topic.STATUS.plainName()).readKeyValuesToMap().get("A"))
        .contains("\"state\":\"up\"");
  }

  @Test
  void aRetiredStationLeavesTheStoreAndTheStatusTopic() {
    send("AB", new AcceptNormal());
    int othersKeys = storedKeys();
    records(300).forEach(record -> send("A", record));
    send("A", heartbeat(LinkState.RETIRED));

    assertThat(storedKeys()).isEqualTo(othersKeys);
    assertThat(output(Topic.STATUS.plainName()).readKeyValuesToMap()).containsEntry("A", null);
    assertThat(events().get("A")).last().asString().contains("\"retired\"");
    assertThat(registry.get("epochwatch.process.stations").gauge().value()).isEqualTo(1);
  }

  private LiveStation.Outcome checkAndPerhapsFail(LiveStation station, StationRecord record) {
    LiveStation.Outcome outcome = station.check(record);
    if (failing.test(record)) {
      throw new ArithmeticException("planted");
    }
    return outcome;
  }

  private static List<StationRecord> records(int seconds) {
    Scenario scenario =
        Scenario.healthy(1, START)
            .with(new Fault(0, 600, new Effect.RandomSlips(0.01)), Fault.outage(40, 50));
    List<StationRecord> records = new ArrayList<>();
    new SimulatedStation(scenario).run(seconds, records::add);
    return records;
  }

  private static Heartbeat heartbeat(LinkState state) {
    return new Heartbeat(1_741_136_700_000L, "caster", state, "", 0, StreamCounts.NONE);
  }

  private void send(String station, StationRecord record) {
    undisturbed.accept(station, record);
    input.pipeInput(station, StationRecordSerde.toBytes(record));
  }

  private void forgetHeap() {
    processors.forEach(StationProcessor::close);
  }

  private Map<String, List<String>> events() {
    Map<String, List<String>> events = new TreeMap<>();
    output(Topic.EVENTS.plainName())
        .readKeyValuesToList()
        .forEach(e -> Committed.add(events, e.key, e.value));
    return events;
  }

  private TestOutputTopic<String, String> output(String topic) {
    return driver.createOutputTopic(topic, new StringDeserializer(), new StringDeserializer());
  }

  private int storedKeys() {
    List<Object> entries = new ArrayList<>();
    try (KeyValueIterator<Object, Object> all = driver.getKeyValueStore(Topic.STATE_STORE).all()) {
      all.forEachRemaining(entries::add);
    }
    return entries.size();
  }

  private static String header(TestRecord<String, String> record, String name) {
    return new String(record.headers().lastHeader(name).value(), UTF_8);
  }
}
