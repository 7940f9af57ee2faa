package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.Committed;
import io.epochwatch.Undisturbed;
import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.IngesterFence;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.Limit;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.Retirement;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StationProcessorTest {
  private static final GpsTime START = GpsTime.parse("2025-03-05T00:55:00");

  private static final StationSettings SETTINGS =
      new StationSettings(5, null, Map.of(Limit.OUTAGE_SECONDS, 20.0), LeapSeconds.BUILT_IN, true);

  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final List<StationProcessor> processors = new ArrayList<>();
  private final Undisturbed undisturbed = new Undisturbed();
  private Predicate<StationRecord> failing = record -> false;
  private final Map<String, PublishedHealth> earlierVerdicts = new HashMap<>();
  private TopologyTestDriver driver;
  private TestInputTopic<String, byte[]> input;

  @BeforeEach
  void startTopology(@TempDir Path state) {
    ProcessMeters meters = new ProcessMeters(registry);
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    Topology topology =
        StationStage.topology(
            KafkaSettings.of("unused"),
            () -> {
              processors.add(
                  new StationProcessor(meters, this::checkAndPerhapsFail, earlierVerdicts::get));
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
    assertThat(stored().size())
        .isLessThanOrEqualTo(
            StationJournal.RECORDS_PER_SNAPSHOT + StationJournal.Note.values().length);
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

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void settingsAndEquipmentOutliveASnapshotThatIsDamagedOrGone(boolean gone) {
    send("A", SETTINGS);
    records(300).forEach(record -> send("A", record));
    send("A", heartbeat(LinkState.UP));
    StationStatus before = status();
    store().put(key(0), gone ? null : Arrays.copyOf(store().get(key(0)), 12));
    forgetHeap();
    events();
    send("A", heartbeat(LinkState.UP));

    StationStatus after = status();
    assertThat(after.totals().epochs()).isZero();
    assertThat(after.simulated()).isTrue();
    assertThat(after.equipment()).isEqualTo(before.equipment());
    assertThat(after.place().latitudeDegrees()).isEqualTo(before.place().latitudeDegrees());
    assertThat(healthEvents()).singleElement().asString().contains("\"state\":\"warming_up\"");
  }

  @Test
  void repeatedSettingsAndMetadataChangeNothing() {
    List<StationRecord> records = records(200);
    StationRecord metadata =
        records.stream().filter(StationMetadata.class::isInstance).findFirst().orElseThrow();
    send("A", SETTINGS);
    for (int i = 0; i < records.size(); i++) {
      send("A", records.get(i));
      if (i > 100 && i % 20 == 0) {
        input.pipeInput("A", StationRecordSerde.toBytes(SETTINGS));
        input.pipeInput("A", StationRecordSerde.toBytes(metadata));
      }
    }
    send("A", heartbeat(LinkState.UP));

    assertThat(events()).isEqualTo(undisturbed.events());
    assertThat(output(Topic.STATUS.plainName()).readKeyValuesToMap())
        .isEqualTo(undisturbed.statuses());
  }

  /** The versions of an entry, of the snapshot in it, of a heartbeat's record, and of a note. */
  @ParameterizedTest
  @CsvSource({"0, 0", "0, 9", "1, 0", "1, 10", "65533, 9"})
  void stateFromALaterReleaseIsRefusedAndLeftAsItIs(int slot, int versionByte) {
    for (Iterator<StationRecord> records = records(300).iterator(); store().get(key(0)) == null; ) {
      send("A", records.next());
    }
    send("A", heartbeat(LinkState.UP));
    byte[] later = store().get(key(slot));
    later[versionByte] = 99;
    store().put(key(slot), later);
    Map<String, String> before = stored();
    forgetHeap();

    assertThatThrownBy(() -> send("A", heartbeat(LinkState.UP)))
        .rootCause()
        .isInstanceOf(LaterFormatException.class)
        .hasMessageContainingAll("station A", "format 99");
    assertThat(stored()).isEqualTo(before);
    assertThat(output(Topic.DEAD_LETTERS.plainName()).isEmpty()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void healthThatChangesInAReplayIsPublished(boolean inFormat1) {
    healthy(100).forEach(record -> send("A", record));
    // An earlier engine found nothing wrong with a record for which this one finds the station
    // down.
    StationJournal journal = new StationJournal(store(), "A");
    journal.read(snapshot -> {}, record -> {});
    Heartbeat refused = heartbeat(LinkState.FORBIDDEN);
    journal.addRecord(refused, StationRecordSerde.toBytes(refused));
    if (inFormat1) {
      earlierVerdicts.put("A", PublishedHealth.fromBytes(journal.note(StationJournal.Note.HEALTH)));
      store().delete(key(0xfffd));
    }
    events();
    forgetHeap();
    send("A", SETTINGS);
    forgetHeap();
    send("A", SETTINGS);

    assertThat(healthEvents())
        .singleElement()
        .asString()
        .contains("\"state\":\"down\",\"previous\":\"ok\"", "stream_down");
    assertThat(status().health().state()).isEqualTo("down");
  }

  @Test
  void aLinkStateOfALaterReleaseIsAFailedLinkAndNoDeadLetter() {
    Heartbeat silent =
        new Heartbeat(1_741_136_700_000L, "caster", LinkState.CLOSED, "", 60, StreamCounts.NONE);
    String wire = new String(StationRecordSerde.toBytes(silent), ISO_8859_1);
    input.pipeInput("A", wire.replace("closed", "banned").getBytes(ISO_8859_1));

    assertThat(output(Topic.DEAD_LETTERS.plainName()).isEmpty()).isTrue();
    assertThat(healthEvents()).singleElement().asString().contains("\"down\"", "banned");
  }

  @Test
  void theBacklogOfAnIngesterThatLostTheStationIsPassedOver() {
    List<StationRecord> records = healthy(500);
    int size = records.size();
    sendInTenure(1, true, records.subList(0, size - 400));
    sendInTenure(2, true, records.subList(size - 400, size - 50));
    forgetHeap();
    for (int i = 0; i < 3; i++) {
      sendInTenure(1, false, records.subList(size - 400 + 100 * i, size - 300 + 100 * i));
      sendInTenure(2, false, records.subList(size - 50 + 10 * i, size - 40 + 10 * i));
    }
    input.pipeInput("A", StationRecordSerde.toBytes(heartbeat(LinkState.UP)));

    assertThat(status().totals())
        .extracting("epochs", "gaps", "staleEpochs")
        .containsExactly(480L, 0L, 0L);
    assertThat(registry.counter("epochwatch.process.fenced.records").count()).isEqualTo(300);
    assertThat(output(Topic.EVENTS.plainName()).readRecordsToList())
        .isNotEmpty()
        .allSatisfy(event -> assertThat(event.headers()).isEmpty());
  }

  @Test
  void aRetiredStationLeavesTheStatusTopicAtOnceAndTheStoreAfterAWeek() {
    send("AB", new AcceptNormal());
    send("AB", new AcceptNormal());
    records(300).forEach(record -> send("A", record));
    send("A", heartbeat(LinkState.RETIRED));

    assertThat(output(Topic.STATUS.plainName()).readKeyValuesToMap()).containsEntry("A", null);
    assertThat(events().get("A")).last().asString().contains("\"retired\"");
    assertThat(registry.get("epochwatch.process.stations").gauge().value()).isEqualTo(1);

    input.advanceTime(Retirement.STATE_KEPT.plusMinutes(1));
    send("AB", new AcceptNormal());

    assertThat(stored().keySet()).isNotEmpty().allMatch(key -> key.startsWith("AB\0"));
  }

  @ParameterizedTest
  @CsvSource({"6, 300", "8, 0"})
  void aRetiredStationThatReturnsWithinAWeekHasItsState(int days, int epochs) {
    healthy(300).forEach(record -> send("A", record));
    send("A", heartbeat(LinkState.RETIRED));
    input.advanceTime(Duration.ofDays(days));
    send("A", heartbeat(LinkState.CONNECTING));
    input.advanceTime(Duration.ofDays(30));
    send("A", heartbeat(LinkState.UP));
    forgetHeap();
    send("A", heartbeat(LinkState.UP));

    StationStatus status = status();
    assertThat(status.totals().epochs()).isEqualTo(epochs);
    assertThat(status.health().state()).isEqualTo(epochs > 0 ? "ok" : "warming_up");
  }

  @Test
  void aReturnLeavesNoTombstoneThatAnAbsentProcessorCouldMiss() {
    healthy(10).forEach(record -> send("A", record));
    send("A", heartbeat(LinkState.RETIRED));
    var whileRetired = stored().keySet();
    send("A", heartbeat(LinkState.CONNECTING));

    assertThat(stored().keySet()).containsAll(whileRetired);
  }

  @Test
  void anHourOutOfTheSourcesRaisesNoAlarmAfterwards() {
    healthy(200).forEach(record -> send("A", record));
    send("A", heartbeat(LinkState.RETIRED));
    events();
    input.advanceTime(Duration.ofHours(1));
    send("A", heartbeat(LinkState.CONNECTING));
    new SimulatedStation(Scenario.healthy(1, START.plusSeconds(3_800)))
        .run(200, record -> send("A", record));

    assertThat(healthEvents()).isEmpty();
  }

  private void sendInTenure(long tenure, boolean opens, List<StationRecord> records) {
    for (int i = 0; i < records.size(); i++) {
      Headers headers = new RecordHeaders();
      IngesterFence.mark(headers, tenure, opens && i == 0);
      input.pipeInput(new TestRecord<>("A", StationRecordSerde.toBytes(records.get(i)), headers));
    }
  }

  private static List<StationRecord> healthy(int seconds) {
    List<StationRecord> records = new ArrayList<>();
    new SimulatedStation(Scenario.healthy(1, START)).run(seconds, records::add);
    return records;
  }

  private StationStatus status() {
    return StatusSerde.fromBytes(
        output(Topic.STATUS.plainName()).readKeyValuesToMap().get("A").getBytes(UTF_8));
  }

  private List<String> healthEvents() {
    return events().get("A").stream()
        .filter(event -> event.contains("\"type\":\"health\""))
        .toList();
  }

  private KeyValueStore<byte[], byte[]> store() {
    return driver.getKeyValueStore(Topic.STATE_STORE);
  }

  private static byte[] key(int slot) {
    return new byte[] {'A', 0, (byte) (slot >> 8), (byte) slot};
  }

  private JournaledEngine.Outcome checkAndPerhapsFail(
      JournaledEngine station, StationRecord record) {
    JournaledEngine.Outcome outcome = station.check(record);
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

  private Map<String, String> stored() {
    Map<String, String> entries = new TreeMap<>();
    try (KeyValueIterator<byte[], byte[]> all = store().all()) {
      all.forEachRemaining(
          entry ->
              entries.put(new String(entry.key, ISO_8859_1), new String(entry.value, ISO_8859_1)));
    }
    return entries;
  }

  private static String header(TestRecord<String, String> record, String name) {
    return new String(record.headers().lastHeader(name).value(), UTF_8);
  }
}
