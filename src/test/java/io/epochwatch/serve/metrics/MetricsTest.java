package io.epochwatch.serve.metrics;

import static io.epochwatch.network.incident.IncidentKind.INTERFERENCE;
import static io.epochwatch.network.incident.IncidentState.OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Monitor;
import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import io.epochwatch.network.incident.SampleIncidents;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.serve.FakeSolutions;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.TestServer;
import io.epochwatch.station.LinkState;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests the station metrics against the statuses, the manual, promtool and a real Prometheus. */
class MetricsTest {
  private static final Pattern QUOTED_NAME = Pattern.compile("`([a-z_0-9*]+)`");
  private static final Predicate<String> ROLE_METER =
      Pattern.compile("^epochwatch_(partition|ingest|process|notify|config|heartbeat)_")
          .asPredicate();

  private final TestServer served = new TestServer(null, true);

  @TempDir Path folder;

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void eachFigureOfAStatusReachesItsSeries() throws IOException {
    try (TestServer plain = new TestServer()) {
      plain.feed(new FakeStation("A").counts(3600, 9).degraded(Cause.CN0_DROP_BAND, "L1", "weak"));
      plain.pass(2);

      assertThat(series(plain))
          .isEqualTo(Files.readAllLines(Path.of("src/test/resources/serve/scrape.txt")));
    }
  }

  @Test
  void promtoolFindsNoFault() throws Exception {
    feedEveryKind(served);

    assertThat(promtool(served.get("/metrics").body())).isEmpty();
  }

  @Test
  void healthHasItsDocumentedCodesAndProblemsAreNotRepeated() {
    feedEveryKind(served);

    assertThat(series(served))
        .doesNotHaveDuplicates()
        .contains(
            "gnss_station_health{station=\"OK\"} 0",
            "gnss_station_health{station=\"DEGRADED\"} 1",
            "gnss_station_health{station=\"DOWN\"} 2",
            "gnss_station_health{station=\"WARM\"} -1",
            "gnss_stream_up{station=\"DOWN\"} 0");
  }

  @Test
  void twoInstancesAgreeThoughOneSawOnlyTheLastStatusesInAnotherOrder() {
    try (TestServer late = new TestServer(null, true)) {
      served.feed(new FakeStation("B").counts(10, 1).antenna("OLD"), new FakeStation("A").down());
      served.pass(5);
      late.pass(5);
      served.feed(new FakeStation("B"), new FakeStation("A"));
      late.feed(new FakeStation("A"), new FakeStation("B"));

      assertThat(series(late)).hasSizeGreaterThan(200).isEqualTo(series(served));
    }
  }

  @Test
  void aRemovedStationLosesAllItsSeries() {
    served.feed(new FakeStation("KEPT"));
    List<String> kept = series(served);
    served.feed(new FakeStation("DELETED"), new FakeStation("RETIRED"));
    assertThat(series(served)).hasSize(3 * kept.size());

    served.network.status("DELETED", null);
    served.feed(new FakeStation("RETIRED").link(LinkState.RETIRED));

    assertThat(series(served)).isEqualTo(kept);
  }

  @Test
  void theManualListsJustTheMetricsOfAScrapeWithTheirLabels() throws IOException {
    feedEveryKind(served);
    served.feed(new FakeStation("JAMMED").degraded(Cause.CN0_DROP_BAND, "L1", "jammed"));
    served.feed(new FakeStation("HOURLY").recurring(Cause.CN0_DROP_BAND, "L1"));
    served.network.incidents().take(SampleIncidents.of(INTERFERENCE, OPEN, "JAMMED"));
    served.silence("JAMMED", Duration.ofHours(1), "");
    List<String> lines =
        served.get("/metrics").body().lines().filter(line -> !line.startsWith("#")).toList();
    Map<String, String> rows = manual();

    assertThat(names(lines).stream().filter(name -> !name.startsWith("jvm_")))
        .containsExactlyInAnyOrderElementsOf(
            rows.keySet().stream().filter(ROLE_METER.negate()).toList());
    for (String line : lines) {
      if (line.startsWith("gnss_")
          && line.contains("\"DEGRADED\"")
          && !line.contains("satellite=")) {
        Pattern.compile(",(\\w+)=\"")
            .matcher(line)
            .results()
            .forEach(
                label -> assertThat(rows.get(name(line))).contains("`" + label.group(1) + "`"));
      }
    }
  }

  @Test
  void theWholeProductOnARealCaptureGivesOnlyDocumentedMetricsThatPromtoolAccepts()
      throws Exception {
    Path capture = SharedData.file("rtcm/sept_polarx5_STR17_week_rollover.rtcm3").toAbsolutePath();
    Path config =
        Files.writeString(
            folder.resolve("net.yaml"),
            "notify: [{url: '%1$s'}]\nheartbeat: {url: '%1$s'}\n"
                .formatted("http://127.0.0.1:" + Tools.freePort() + "/"));
    try (Monitor monitor =
        Monitor.run(folder, capture, "--date", "2018-07-14", "--config", config)) {
      String scrape =
          await()
              .atMost(Monitor.PATIENCE)
              .until(() -> monitor.get("/metrics"), text -> text.contains("gnss_multipath_meters"));
      Set<String> names =
          names(scrape.lines().filter(line -> !line.matches("(#|jvm_).*")).toList());

      assertThat(promtool(scrape)).isEmpty();
      assertThat(names).isSubsetOf(manual().keySet());
      // That series exists only while a partition stands still.
      Predicate<String> always = ROLE_METER.and(name -> !name.startsWith("epochwatch_partition_"));
      assertThat(names).containsAll(manual().keySet().stream().filter(always).toList());
    }
  }

  @Test
  void theManualListsEveryCauseAndLinkState() throws IOException {
    String manual = Files.readString(Path.of("docs/reference/metrics.md"));

    Stream.concat(
            Arrays.stream(Cause.values()).map(Cause::key),
            Arrays.stream(LinkState.values())
                .filter(state -> state != LinkState.RETIRED)
                .map(LinkState::key))
        .forEach(key -> assertThat(manual).contains("`" + key + "`"));
  }

  @Test
  void aDownAndThenAStaleStationKeepJustTheSeriesThatTheManualSays() throws IOException {
    served.feed(new FakeStation("A").recurring(Cause.CN0_DROP_BAND, "L1").down());
    assertThat(names(series(served))).isEqualTo(documentedWhile("known|fresh"));

    served.feed(new FakeStation("A"));
    served.pass(31);

    assertThat(names(series(served))).isEqualTo(documentedWhile("known"));
    assertThat(series(served)).contains("gnss_station_stale{station=\"A\"} 1");
  }

  @Test
  void prometheusReadsAHostileNameAsTheSameText() throws Exception {
    String name = FakeStation.HOSTILE;
    served.feed(new FakeStation(name).antenna(name).caster(name));
    Path config =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            """
            scrape_configs:
              - {job_name: test, scrape_interval: 1s, static_configs: [{targets: ["127.0.0.1:%d"]}]}
            """
                .formatted(served.server.port()));
    String address = "127.0.0.1:" + Tools.freePort();
    Process prometheus =
        Tools.command(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=" + address)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      URL query = URI.create("http://" + address + "/api/v1/query?query=gnss_station_info").toURL();
      JsonNode found =
          await()
              .atMost(Duration.ofMinutes(2))
              .ignoreExceptions()
              .until(
                  () -> new ObjectMapper().readTree(read(query)).at("/data/result"),
                  result -> !result.isEmpty());

      assertThat(found).hasSize(1);
      for (String label : List.of("station", "antenna", "caster")) {
        assertThat(found.at("/0/metric/" + label).asText()).isEqualTo(name);
      }
    } finally {
      prometheus.destroyForcibly().waitFor();
    }
  }

  private String promtool(String scrape) throws IOException, InterruptedException {
    Path file = Files.writeString(folder.resolve("scrape"), scrape);
    return Tools.run(Tools.command("promtool", "check", "metrics").redirectInput(file.toFile()));
  }

  private static byte[] read(URL url) throws IOException {
    try (InputStream in = url.openStream()) {
      return in.readAllBytes();
    }
  }

  private static void feedEveryKind(TestServer target) {
    target.progress.lagRecords = 12;
    target.feed(new FakeStation("STALE"));
    FakeSolutions.publish(target.network, "DEGRADED", false);
    target.pass(60);
    target.feed(
        new FakeStation("OK"),
        new FakeStation("WARM").warmingUp(),
        new FakeStation("DOWN").down(),
        new FakeStation("ENDED").link(LinkState.ENDED).latency(null),
        new FakeStation("DEGRADED")
            .degraded(Cause.LATENCY, "", "one")
            .degraded(Cause.LATENCY, "", "two"),
        new FakeStation("<script>\"\\\n").antenna("\"\n"));
  }

  /** The table row of each metric that the manual names in full. */
  private static Map<String, String> manual() throws IOException {
    Map<String, String> rows = new TreeMap<>();
    for (String line : Files.readAllLines(Path.of("docs/reference/metrics.md"))) {
      if (line.startsWith("| `")) {
        QUOTED_NAME
            .matcher(line.substring(0, line.indexOf('|', 1)))
            .results()
            .filter(name -> !name.group(1).endsWith("*"))
            .forEach(name -> rows.put(name.group(1), line));
      }
    }
    return rows;
  }

  private static Set<String> documentedWhile(String conditions) throws IOException {
    Map<String, String> rows = manual();
    rows.values().removeIf(row -> !row.matches(".*\\| (" + conditions + ") \\|.*"));
    return rows.keySet();
  }

  private static List<String> series(TestServer from) {
    return from.get("/metrics").body().lines().filter(line -> line.startsWith("gnss_")).toList();
  }

  private static Set<String> names(List<String> lines) {
    return lines.stream().map(MetricsTest::name).collect(Collectors.toCollection(TreeSet::new));
  }

  private static String name(String line) {
    return line.replaceFirst("[{ ].*", "");
  }
}
