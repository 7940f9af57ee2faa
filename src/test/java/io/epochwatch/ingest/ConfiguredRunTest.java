package io.epochwatch.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Monitor;
import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationReader;
import io.epochwatch.kafka.Topic;
import io.epochwatch.ntrip.DummyCaster;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Starts one {@code run} process with only a configuration file, and checks the effect of each key
 * from outside.
 */
@Tag("long")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ConfiguredRunTest {
  private static final String YAML =
      """
      leap-seconds: [2099-01-01]
      defaults: {elevation-mask-degrees: 12, limits: {latency-seconds: 77}}
      casters:
        - url: %s
          name: dummy
          user: me
          password-file: password.txt
          ntrip-version: 1
          date: 2018-07-12
          prefix: au-
          mountpoints: ['*']
          exclude: [OTHER]
          stations:
            - mountpoint: EMPTY
              name: Silent
              position: {latitude: 10.5, longitude: 20.25, height: 0}
              stall-seconds: 1
              simulated: true
      stations: [{name: Rollover, source: '%s'}]
      reports: {directory: out, period: hour, formats: [xtr]}
      ingest: {group: mine, buffer: 5MB}
      kafka:
        port: %d
        data-dir: store
        partitions: 2
        retention: 3h
        disk-cap: 1GB
        properties: {client.id: from-the-file}
      http: {listen: %d, token: open-sesame, per-satellite-metrics: true}
      """;

  private Path folder;
  private DummyCaster caster;
  private Monitor monitor;
  private int httpPort;
  private KafkaSettings kafka;

  @BeforeAll
  void run(@TempDir Path temporary) throws IOException {
    folder = temporary;
    byte[] capture =
        Files.readAllBytes(SharedData.file("rtcm/trimble_netr9_STR24_dropped_packets.rtcm3"));
    caster =
        DummyCaster.answering(
            client -> {
              boolean table = client.mountpoint().isEmpty();
              client.send(table ? DummyCaster.sourcetable("STR24", "OTHER") : DummyCaster.ICY);
              if (client.mountpoint().equals("STR24") && caster.requestsFor("STR24") == 1) {
                client.send(capture);
              }
            });
    httpPort = Tools.freePort();
    int kafkaPort = Tools.freePort();
    kafka = KafkaSettings.of("127.0.0.1:" + kafkaPort);
    Files.writeString(folder.resolve("password.txt"), "hunter2\n");
    Path file =
        Files.writeString(
            folder.resolve("net.yaml"),
            YAML.formatted(
                caster.url(""),
                SharedData.file("rtcm/sept_polarx5_STR17_week_rollover.rtcm3"),
                kafkaPort,
                httpPort));
    monitor = Monitor.configured(folder.resolve("elsewhere"), file).awaitReady();
    IngestRig.until(
        () -> get("/metrics").matches("(?s).*gnss_epochs_total\\{station=\"au-STR24\"} 131\\d.*"));
  }

  @AfterAll
  void stop() throws IOException {
    if (monitor != null) {
      monitor.close();
    }
    if (caster != null) {
      caster.close();
    }
  }

  private String get(String path) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + path))
            .header("Authorization", "Bearer open-sesame")
            .build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body();
  }

  @Test
  void theCasterIsAskedAsTheFileSays() throws Exception {
    assertThat(caster.clients)
        .allMatch(client -> client.request().contains("Ntrip/1.0"))
        .allMatch(client -> client.request().contains("Basic bWU6aHVudGVyMg=="))
        .extracting(DummyCaster.Client::mountpoint)
        .containsOnly("", "STR24", "EMPTY");
    DummyCaster.Client silent =
        caster.clients.stream()
            .filter(each -> each.mountpoint().equals("EMPTY"))
            .findFirst()
            .orElseThrow();
    assertThat(silent.readLine()).contains("1030.00000,N,02015.00000,E");
    IngestRig.until(() -> get("/api/v1/stations/Silent").contains("connected, but no data"));
  }

  @Test
  void theStationsSettingsReachTheEngine() throws Exception {
    List<StationRecord> records = new ArrayList<>();
    StationReader.read(
        kafka, "au-STR24", new GpsTime(0), new GpsTime(Long.MAX_VALUE), records::add);
    StationSettings settings = new StationRecords(records).all(StationSettings.class).get(0);

    assertThat(settings.elevationMaskDegrees()).isEqualTo(12);
    assertThat(settings.limit(Limit.LATENCY_SECONDS)).isEqualTo(77);
    assertThat(settings.leapSeconds())
        .isEqualTo(LeapSeconds.BUILT_IN.with(List.of(LocalDate.of(2099, 1, 1))));
    JsonNode silent = new ObjectMapper().readTree(get("/api/v1/stations/Silent"));
    assertThat(silent.findValue("simulated").asBoolean()).isTrue();
    assertThat(silent.findValue("caster").asText()).isEqualTo("dummy");
  }

  @Test
  void aRealStationIsPlacedWithinFiveMetersOfItsDeclaredPosition() throws Exception {
    JsonNode offset =
        new ObjectMapper().readTree(get("/api/v1/stations/au-STR24")).findValue("offsetMeters");
    double level = Math.hypot(offset.get("east").asDouble(), offset.get("north").asDouble());
    assertThat(Math.hypot(level, offset.get("up").asDouble())).isLessThan(5);
  }

  @Test
  void aReportIsWrittenWhenAnHourEnds() throws Exception {
    IngestRig.until(() -> reports().stream().anyMatch(name -> name.endsWith(".xtr")));
    assertThat(reports()).noneMatch(name -> name.endsWith(".xml"));
  }

  private List<String> reports() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
      return files.map(Path::toString).toList();
    }
  }

  @Test
  void kafkaIsSetUpAsTheFileSays() throws Exception {
    assertThat(folder.resolve("store/kafka")).isDirectory();
    try (Admin admin = Admin.create(kafka.client(Map.of()))) {
      var topics = admin.describeTopics(List.of(Topic.EPOCHS.plainName())).allTopicNames().get();
      assertThat(topics.get(Topic.EPOCHS.plainName()).partitions()).hasSize(2);
      ConfigResource epochs =
          new ConfigResource(ConfigResource.Type.TOPIC, Topic.EPOCHS.plainName());
      var settings = admin.describeConfigs(List.of(epochs)).all().get().get(epochs);
      assertThat(settings.get("retention.ms").value()).isEqualTo("10800000");
      assertThat(Long.parseLong(settings.get("retention.bytes").value()))
          .isBetween(1L, 500_000_000L);
      assertThat(admin.describeConsumerGroups(List.of("mine")).all().get().get("mine").members())
          .singleElement()
          .matches(member -> member.clientId().startsWith("from-the-file"));
    }
  }

  @Test
  void httpIsServedAsTheFileSaysAndShowsNoSecret() throws Exception {
    assertThat(monitor.get("/metrics")).as("without the token").doesNotContain("gnss_");
    String metrics = get("/metrics");
    assertThat(metrics)
        .contains(
            "gnss_satellite_elevation_degrees{", "epochwatch_ingest_buffer_limit_bytes 5000000");
    assertThat(metrics + get("/api/v1/events") + get("/api/v1/stations") + monitor.output())
        .doesNotContain("hunter2", "bWU6aHVudGVyMg", "open-sesame");
  }
}
