package io.epochwatch.process;

import static io.epochwatch.StoredFixtures.read;
import static io.epochwatch.StoredFixtures.releasesWith;
import static io.epochwatch.StoredFixtures.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.kafka.wire.EpochJson;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.SatelliteState;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.tally.ObservationCounts;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.Limit;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.PhaseCentre;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.station.StreamDiagnostics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens what each release has stored. The files under {@code stored/N} are never made again: a
 * release that changes a format adds the next folder with {@link #main}, and with those of {@link
 * StoredNetworkTest} and {@code StoredNotificationsTest}.
 */
class StoredFormatsTest {
  private static final String STATION = "SIM";
  private static final int LATER_SECONDS = 30;
  private static final int KINDS_OF_THE_FIRST_RELEASE = 8;
  private static final ObjectMapper JSON = new ObjectMapper();

  static Stream<Path> releases() throws IOException {
    return releasesWith("state.gz");
  }

  static Stream<Path> releasesWithHistory() throws IOException {
    return releasesWith("history.gz");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void recordsOfEveryKindReadAsTheyWereWritten(Path release) throws IOException {
    List<StationRecord> records = records(release);
    JsonNode expected = JSON.readTree(release.resolve("expected.json").toFile());

    assertThat(records.stream().map(Object::getClass).distinct())
        .hasSize(expected.path("kinds").asInt(KINDS_OF_THE_FIRST_RELEASE));
    Epoch first =
        (Epoch) records.stream().filter(Epoch.class::isInstance).findFirst().orElseThrow();
    assertThat(JSON.readTree(EpochJson.of(STATION, first))).isEqualTo(expected.get("epoch"));
    assertThat(describeOthers(records)).isEqualTo(expected.get("others"));
    assertThat(
            StatusSerde.fromBytes(JSON.writeValueAsBytes(expected.get("status"))).totals().epochs())
        .isEqualTo(expected.at("/status/totals/epochs").asLong());
  }

  @ParameterizedTest
  @MethodSource("releases")
  void stateOpensWholeAndTheStationGoesOnWithoutAFalseEvent(Path release) throws IOException {
    List<byte[]> stored = read(release.resolve("state.gz"));
    try (Store store = new Store()) {
      for (int i = 0; i < stored.size(); i += 2) {
        store.entries.put(stored.get(i), stored.get(i + 1));
      }
      JournaledEngine station =
          new JournaledEngine(STATION, new StationJournal(store.entries, STATION), () -> 1);
      station.load();

      JsonNode expected = JSON.readTree(release.resolve("expected.json").toFile()).get("status");
      JsonNode status = JSON.readTree(StatusSerde.toBytes(station.engine().status()));
      for (String part :
          List.of("simulated", "health", "link", "equipment", "totals", "lastEpoch")) {
        assertThat(status.get(part)).as(part).isEqualTo(expected.get(part));
      }
      assertThat(status.findValues("slips")).isEqualTo(expected.findValues("slips"));
      for (StationRecord record : records(release)) {
        if (record instanceof Epoch) {
          assertThat(station.check(record).events()).isEmpty();
        }
      }
      assertThat(station.engine().status().totals().epochs())
          .isEqualTo(expected.at("/totals/epochs").asLong() + LATER_SECONDS);
      if (List.of("1", "2").contains(release.getFileName().toString())) {
        assertCountsBySystemBeginAtTheUpgrade(station.engine());
      }
    }
  }

  /**
   * Formats 1 and 2 did not count missing orbits, so their observations must not dilute that share.
   */
  private static void assertCountsBySystemBeginAtTheUpgrade(StationEngine engine) {
    List<HourEntry> hours = new ArrayList<>();
    engine.hourlyAggregator().writeTo(hours);
    engine.accept(new Heartbeat(0, "", LinkState.RETIRED, "", 0, StreamCounts.NONE));
    long ever = ObservationCounts.of(engine.tally()).observations();

    assertThat(hours.get(hours.size() - 1).counts().bySystem().observations())
        .isBetween(1L, ever / 10);
  }

  @ParameterizedTest
  @MethodSource("releasesWithHistory")
  void theHistoryReadsAsItWasWritten(Path release) throws IOException {
    JsonNode expected = JSON.readTree(release.resolve("expected.json").toFile());

    assertThat(describeHistory(read(release.resolve("history.gz"))))
        .isEqualTo(expected.get("history"));
  }

  /** Writes this release's fixtures into the folder that is named. */
  public static void main(String[] args) throws IOException {
    Path release = Files.createDirectories(Path.of(args[0]));
    GpsTime start = GpsTime.parse("2025-03-05T00:45:00");
    SimulatedStation simulator =
        new SimulatedStation(
            Scenario.healthy(1, start)
                .with(
                    new Fault(0, 600, new Effect.RandomSlips(0.0002)),
                    Fault.outage(100, 105),
                    Fault.at(200, new Effect.ClockReset(1, true, true))));
    StreamCounts counts =
        new StreamCounts(9, 8, 1, 2, 3, new TreeMap<>(Map.of(1077, 4L)), List.of("notice"));
    List<StationRecord> others = new ArrayList<>();
    others.add(
        new StationSettings(7, null, Map.of(Limit.OUTAGE_SECONDS, 20.0), LeapSeconds.BUILT_IN, true)
            .withExpected(new Expectation(null, Enu.ZERO, "SIMULATED       NONE", "")));
    others.add(
        new AntennaModel(
            "SIMULATED       NONE",
            List.of(
                new PhaseCentre(
                    Physics.L1_HZ,
                    new Enu(0.001, 0.002, 0.09),
                    0,
                    45,
                    new float[] {0, -0.008f, 0.01f}))));
    others.add(new Heartbeat(1_741_135_482_000L, "caster", LinkState.UP, "detail", 0.5, counts));
    others.add(new AcceptNormal());
    List<StationRecord> history = new ArrayList<>(others);
    simulator.run(1200, history::add);
    others.add(new PipelineLoss(3));
    others.add(
        new StreamDiagnostics(
            StreamDiagnostics.NO_ID,
            true,
            4,
            10,
            false,
            null,
            "",
            new RoverVerdict(
                true, List.of(new RoverFault(RoverFault.Kind.NO_PHASE, "GLONASS", "", false)), 1)));
    List<Vector3> terms = List.of(new Vector3(2.6e7, 0, 0), new Vector3(0, 3e3, 1e3));
    others.add(new PreciseEphemeris(Satellite.parse("G32"), start, 900, terms, 1e-4, 1e-12));
    for (Class<?> kind :
        List.of(StationMetadata.class, KeplerEphemeris.class, StateVectorEphemeris.class)) {
      others.add(history.stream().filter(kind::isInstance).findFirst().orElseThrow());
    }
    try (Store store = new Store()) {
      JournaledEngine station =
          new JournaledEngine(STATION, new StationJournal(store.entries, STATION), () -> 1);
      List<HourEntry> hours = new ArrayList<>();
      station.engine().hourlyAggregator().writeTo(hours);
      history.subList(0, history.size() - 10).forEach(station.engine()::accept);
      station.journal().addSnapshot(station.engine().snapshot());
      for (StationRecord record : history.subList(history.size() - 10, history.size())) {
        station.engine().accept(record);
        station.journal().addRecord(record, StationRecordSerde.toBytes(record));
      }
      List<byte[]> state = new ArrayList<>();
      try (KeyValueIterator<byte[], byte[]> all = store.entries.all()) {
        all.forEachRemaining(entry -> Collections.addAll(state, entry.key, entry.value));
      }
      write(release.resolve("state.gz"), state);
      List<byte[]> past =
          List.of(
              HistoryWire.toBytes(hours.get(hours.size() - 1)),
              HistoryWire.toBytes(station.engine().skyPicture()));
      write(release.resolve("history.gz"), past);
      List<StationRecord> records = new ArrayList<>(others);
      simulator.run(LATER_SECONDS, records::add);
      write(
          release.resolve("records.gz"),
          records.stream().map(StationRecordSerde::toBytes).toList());
      Epoch first =
          (Epoch) records.stream().filter(Epoch.class::isInstance).findFirst().orElseThrow();
      JSON.writeValue(
          release.resolve("expected.json").toFile(),
          new TreeMap<>(
              Map.of(
                  "epoch", JSON.readTree(EpochJson.of(STATION, first)),
                  "history", describeHistory(past),
                  "kinds",
                      JSON.valueToTree(records.stream().map(Object::getClass).distinct().count()),
                  "others", describeOthers(records),
                  "status", JSON.readTree(StatusSerde.toBytes(station.engine().status())))));
    }
  }

  /** Of an hour's record, followed by that of a sky baseline. */
  private static JsonNode describeHistory(List<byte[]> values) throws IOException {
    HourEntry hour = HistoryWire.hour(values.get(0));
    JsonNode firstCell = JSON.readTree(HistoryWire.skyJson(values.get(1))).at("/cells/0");
    assertThat(firstCell).isNotEmpty();
    return JSON.valueToTree(
        List.of(
            String.format(
                Locale.ROOT,
                "%d epochs from %d to %d, %d signals due, %.1f dB-Hz",
                hour.epochs(),
                hour.fromSecond(),
                hour.toSecond(),
                hour.counts().expectedSignals(),
                hour.upperCn0DbHz()),
            firstCell.toString()));
  }

  /** Values from all over the records that are no epochs. */
  private static JsonNode describeOthers(List<StationRecord> records) {
    List<String> values = new ArrayList<>();
    for (StationRecord record : records) {
      if (record instanceof Ephemeris orbit && !(orbit instanceof PreciseEphemeris)) {
        SatelliteState state = Orbits.state(orbit, orbit.referenceTime().plusSeconds(600));
        values.add(
            String.format(
                Locale.ROOT,
                "%s %d %.1f %.1f %.1f %.10f",
                orbit.satellite(),
                orbit.issue(),
                state.position().x(),
                state.position().y(),
                state.position().z(),
                state.clockSeconds()));
      } else if (record instanceof StationSettings settings) {
        values.add(settings.elevationMaskDegrees() + " " + settings.limit(Limit.OUTAGE_SECONDS));
        if (!settings.expected().isEmpty()) {
          values.add("expects " + settings.expected().antennaType());
        }
      } else if (!(record instanceof Epoch)) {
        values.add(ReleasedFields.print(record));
      }
    }
    return JSON.valueToTree(values);
  }

  private static List<StationRecord> records(Path release) throws IOException {
    return read(release.resolve("records.gz")).stream().map(StationRecordSerde::fromBytes).toList();
  }

  /** The topology's own store, with no records going through it. */
  private static final class Store implements AutoCloseable {
    private final TopologyTestDriver driver =
        new TopologyTestDriver(
            StationStage.topology(
                KafkaSettings.of("unused"),
                () ->
                    new StationProcessor(
                        new ProcessMeters(new SimpleMeterRegistry()),
                        JournaledEngine::check,
                        station -> null)));
    final KeyValueStore<byte[], byte[]> entries = driver.getKeyValueStore(Topic.STATE_STORE);

    @Override
    public void close() {
      driver.close();
    }
  }
}
