package io.epochwatch.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.config.Config;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.RefusedEdits;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.ntrip.Alloy;
import io.epochwatch.ntrip.DummyCaster;
import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StationSettings;
import io.epochwatch.survey.SurveyTexts;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the whole ingest role against a real broker. Each test has its own consumer group and
 * station names.
 */
class IngesterTest {
  private static final Map<String, StationRecords> TOPIC = new ConcurrentHashMap<>();

  @TempDir static Path data;
  private static EmbeddedBroker broker;
  private static KafkaSettings kafka;
  private static TopicFollower follower;

  @TempDir Path folder;
  private SimpleMeterRegistry registry;
  private volatile String table = "";

  @BeforeAll
  static void startBroker() {
    broker = EmbeddedBroker.start(data, 0);
    kafka = KafkaSettings.of(broker.servers()).withPartitions(1);
    Topics.ensure(kafka);
    follower =
        TopicFollower.follow(
            kafka,
            Topic.EPOCHS,
            TopicFollower.ALL,
            each -> of(each.key()).records().add(StationRecordSerde.fromBytes(each.value())));
  }

  @AfterAll
  static void stopBroker() {
    follower.close();
    broker.close();
  }

  private static StationRecords of(String station) {
    return TOPIC.computeIfAbsent(
        station, unused -> new StationRecords(new CopyOnWriteArrayList<>()));
  }

  private static void awaitState(String station, LinkState state, int times) {
    IngestRig.until(() -> Collections.frequency(of(station).states(), state) >= times);
  }

  private Path configure(String yaml) throws IOException {
    String ingest = "\ningest: {group: " + folder.getFileName() + "}\n";
    return Files.writeString(
        folder.resolve("net.yaml"), yaml.contains("ingest:") ? yaml : yaml + ingest);
  }

  private static ConfiguredStations configured(Path file) {
    return new ConfiguredStations(Config.load(file, List.of(), null, null));
  }

  private Ingester start(ConfiguredStations configured) {
    registry = new SimpleMeterRegistry();
    return new Ingester(configured, kafka, "only", registry);
  }

  private double stations() {
    return registry.get("epochwatch.ingest.stations").gauge().value();
  }

  private DummyCaster caster() throws IOException {
    byte[] epochs = new SimulatedReceiver(SimulatedReceiver.begunAgo(5)).next(3);
    return DummyCaster.answering(
        client -> {
          if (client.mountpoint().isEmpty()) {
            client.send(table);
          } else {
            client.send(DummyCaster.ICY);
            client.send(epochs);
          }
        });
  }

  @Test
  void stationsComeGoAndChangeAsTheFileIsEdited() throws IOException {
    try (DummyCaster caster = caster()) {
      String head = "casters:\n- url: " + caster.url("") + "\n  ";
      ConfiguredStations configured = configured(configure(head + "mountpoints: [STAYS, GOES]"));
      try (Ingester ingester = start(configured)) {
        awaitState("GOES", LinkState.UP, 1);
        assertThat(ingester.isReady()).isTrue();

        ingester.reconfigure(
            configured(
                configure(head + "mountpoints: [STAYS, COMES]\n  elevation-mask-degrees: 12")));
        awaitState("COMES", LinkState.UP, 1);
        awaitState("GOES", LinkState.RETIRED, 1);
        IngestRig.until(() -> of("STAYS").all(StationSettings.class).size() == 2);

        assertThat(of("STAYS").all(StationSettings.class).get(1).elevationMaskDegrees())
            .isEqualTo(12);
        assertThat(of("GOES").states()).endsWith(LinkState.RETIRED);
        assertThat(caster.requestsFor("STAYS")).isOne();
      }
    }
  }

  @Test
  void aPatternPassesOverTheNearestBaseAndARowFarFromItsStreamIsNoticed() throws IOException {
    String rows = Files.readString(SharedData.caseFile("rover/sourcetable-near-and-25km.txt"));
    table = "SOURCETABLE 200 OK\r\n\r\n" + rows;
    try (DummyCaster caster = caster();
        Ingester ingester = start(configured(configure("stations: ['" + caster.url("*") + "']")))) {
      awaitNotice("ROOF", "the sourcetable puts the station at -41.161, 72.106");
      assertThat(ingester.isReady()).isTrue();
      assertThat(caster.clients)
          .extracting(DummyCaster.Client::mountpoint)
          .containsExactly("", "ROOF");
    }
  }

  @Test
  void aNamedMountpointsRowIsFetchedAfterItsStreamAndWithoutItsLogin() throws IOException {
    table = DummyCaster.sourcetable("NAMED").replace("50.1;8.7", "0;0");
    try (DummyCaster caster = caster()) {
      String url = caster.url("NAMED").replace("//", "//me:secret@");
      try (Ingester ingester = start(configured(configure("stations: ['" + url + "']")))) {
        awaitNotice("NAMED", "the sourcetable gives no position");
        assertThat(ingester.isReady()).isTrue();
        assertThat(caster.clients)
            .extracting(client -> client.request().contains("Authorization"))
            .containsExactly(true, false);
      }
    }
  }

  private static void awaitNotice(String station, String start) {
    IngestRig.until(
        () ->
            of(station).all(Heartbeat.class).stream()
                .flatMap(heartbeat -> heartbeat.counts().notices().stream())
                .anyMatch(notice -> notice.startsWith(start)));
  }

  @Test
  void expectWinsOverTheCoordinatesFileValueByValue() throws IOException {
    Files.writeString(folder.resolve("surveyed.csv"), SurveyTexts.CSV);
    Path file =
        configure(
            "coordinates: surveyed.csv\nstations: [{source: 'ntrip://127.0.0.1/ROOF00NLD0', expect: {receiver: ZED-F9P, antenna-height: 0}}]");
    Expectation expected =
        configured(file)
            .sources(server -> new Sourcetable(List.of()), Map.of())
            .get("ROOF00NLD0")
            .options()
            .settings()
            .expected();
    assertThat(expected)
        .isEqualTo(
            new Expectation(
                Geodetic.ofDegrees(52.00123456, 4.38765432, 74.351).toEcef(),
                Enu.ZERO,
                "TRM59800.00     NONE",
                "ZED-F9P"));
    StationSettings settings = StationSettings.DEFAULT.withExpected(expected);
    assertThat(StationRecordSerde.fromBytes(StationRecordSerde.toBytes(settings)))
        .isEqualTo(settings);
  }

  @Test
  void aStationListThatCouldNotBeAppliedIsTriedAgain() throws IOException {
    try (DummyCaster caster = caster()) {
      Path file = configure("stations: ['" + caster.url("RETRIED") + "']");
      CompletableFuture<Ingester> started = new CompletableFuture<>();
      AtomicBoolean failed = new AtomicBoolean();
      ConfiguredStations failingOnce =
          new ConfiguredStations(Config.load(file, List.of(), null, null)) {
            @Override
            Map<String, Source> sources(
                Function<Server, Sourcetable> tables, Map<String, String> earlier) {
              // Joining the group asks for one more attempt anyway, so only a later failure counts.
              if (!started.join().ownedPartitions().owns("RETRIED")) {
                return new HashMap<>();
              } else if (!failed.getAndSet(true)) {
                throw new IllegalStateException("planted");
              }
              return super.sources(tables, earlier);
            }
          };
      try (Ingester ingester = start(failingOnce)) {
        started.complete(ingester);
        awaitState("RETRIED", LinkState.UP, 1);
        assertThat(failed).isTrue();
      }
    }
  }

  @Test
  void aRefusedEditReachesAServeRoleUntilItIsWithdrawnOrExpires() throws IOException {
    RefusedEdits reports = new RefusedEdits();
    try (Ingester ingester = start(configured(configure("stations: []")));
        TopicFollower serve = reports.follow(kafka)) {
      ingester.reportRefusedEdit("line 3");
      IngestRig.until(
          () -> serve.isCaughtUp() && "line 3".equals(reports.reason(System.currentTimeMillis())));
      assertThat(reports.reason(System.currentTimeMillis() + 91_000)).isNull();

      ingester.reportRefusedEdit(null);
      IngestRig.until(() -> reports.reason(System.currentTimeMillis()) == null);
    }
  }

  @Test
  void oneSourcetableServesAllPatternsAndNoMountpointIsConnectedTwice() throws IOException {
    table = DummyCaster.sourcetable("P1", "P2", "Q1", "R1");
    try (DummyCaster caster = caster()) {
      String head =
          "stations: ['%s']\ncasters:\n- url: %s\n  mountpoints: ['P*']\n  stations: "
              .formatted(caster.url("Q*"), caster.url(""));
      try (Ingester ingester =
          start(configured(configure(head + "[{mountpoint: P1, name: Paris}]")))) {
        List.of("Paris", "P2", "Q1").forEach(station -> awaitState(station, LinkState.UP, 1));
        assertThat(ingester.isReady()).isTrue();
        assertThat(caster.clients)
            .extracting(DummyCaster.Client::mountpoint)
            .containsExactlyInAnyOrder("", "P1", "P2", "Q1");

        ingester.reconfigure(configured(configure(head + "[{mountpoint: P2, name: Prague}]")));
        List.of("P1", "Prague").forEach(station -> awaitState(station, LinkState.UP, 1));
        List.of("Paris", "P2").forEach(station -> awaitState(station, LinkState.RETIRED, 1));
        assertThat(stations()).isEqualTo(3);
        assertThat(caster.requestsFor("")).isOne();
      }
    }
  }

  @Test
  @Tag("long")
  void aStationThatLeavesTheSourcetableStaysAndOneThatIsExcludedGoes() throws IOException {
    table = DummyCaster.sourcetable("T1", "T2");
    try (DummyCaster caster = caster()) {
      String yaml =
          "ingest: {group: tables, sourcetable-refresh: 1s}\ncasters:\n- url: %s\n  mountpoints: ['*']\n"
              .formatted(caster.url(""));
      try (Ingester first = start(configured(configure(yaml)))) {
        awaitState("T1", LinkState.UP, 1);
        table = DummyCaster.sourcetable("T3");
        awaitState("T3", LinkState.UP, 1);
        assertThat(first.isReady()).isTrue();
      }
      try (Ingester second = start(configured(configure(yaml + "  exclude: [T2]")))) {
        awaitState("T2", LinkState.RETIRED, 1);
        IngestRig.until(() -> second.isReady() && caster.requestsFor("T1") == 2);
        assertThat(of("T1").states()).doesNotContain(LinkState.RETIRED);
      }
    }
  }

  @Test
  void filesGoOnAfterARestartWithNoEpochLostOrRepeated() throws IOException {
    Path capture = SharedData.file("rtcm/trimble_alloy_http_plain.rtcm3");
    Path rinex = SharedData.file("rinex/delf0010.21o");
    String yaml =
        "stations: [{name: RTCM, source: '%s', speed: %s}, {name: RINEX, source: '%s', nav: '%s',"
            + " speed: %s}]";
    Path navigation = SharedData.file("rinex/cbw10010.21n.gz");
    Path paced = configure(yaml.formatted(capture, 0.2, rinex, navigation, 6));
    try (Ingester first = start(configured(paced))) {
      IngestRig.until(
          () ->
              first.isReady() && !of("RTCM").epochs().isEmpty() && !of("RINEX").epochs().isEmpty());
    }
    assertThat(of("RTCM").epochs()).hasSizeLessThan(Alloy.EPOCHS);
    Path fast = configure(yaml.formatted(capture, "max", rinex, navigation, "max"));
    for (int run = 1; run <= 2; run++) {
      try (Ingester again = start(configured(fast))) {
        awaitState("RTCM", LinkState.ENDED, run);
        awaitState("RINEX", LinkState.ENDED, run);
        IngestRig.until(again::isReady);
      }
    }
    assertThat(of("RTCM").epochs())
        .extracting(Epoch::time)
        .hasSize(Alloy.EPOCHS)
        .doesNotHaveDuplicates()
        .isSorted();
    assertThat(of("RINEX").epochs())
        .extracting(Epoch::time)
        .hasSize(105)
        .doesNotHaveDuplicates()
        .isSorted();
    assertThat(of("RTCM").counts().bytes()).isEqualTo(Files.size(capture));
    assertThat(of("RINEX").all(Ephemeris.class)).isNotEmpty();
  }
}
