package io.epochwatch.cli.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import io.epochwatch.cli.Main;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.Topic;
import io.epochwatch.needs.PrivateNetwork;
import io.epochwatch.station.AcceptNormal;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Tests the {@code run} command as a process, and the tools that connect to it. */
class RunCommandTest {
  private static final String DATE = "2018-07-12";

  @TempDir Path directory;

  @Test
  @ExtendWith(PrivateNetwork.class)
  void aRealCaptureThroughRtklibsCasterGivesKcatTheEventsOfCheck() throws Exception {
    Path capture = directory.resolve("STR24.rtcm3");
    Files.copy(SharedData.file("rtcm/trimble_netr9_STR24_dropped_packets.rtcm3"), capture);
    List<String> expected =
        Cli.run("check", capture, "--date", DATE, "--events", "-").out().lines().toList();
    assertThat(expected).anyMatch(event -> event.contains("\"slip\""));
    int port = Tools.freePort();
    Process caster =
        PrivateNetwork.listener("str2str", "-out", "ntripc://me:s3cret@:" + port + "/STR24")
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    String source = "ntrip://me:s3cret@127.0.0.1:" + port + "/STR24";
    try (Monitor monitor = Monitor.run(directory, source, "--date", DATE).awaitReady()) {
      feed(caster, monitor, Files.readAllBytes(capture));
      await().atMost(Monitor.PATIENCE).until(() -> monitor.metric("gnss_epochs_total") >= 1311);
      caster.destroyForcibly();
      monitor.awaitOutput(Pattern.compile("STR24 +link closed"));
      await().atMost(Monitor.PATIENCE).until(() -> monitor.metric("gnss_epochs_total") == 1312);

      String read =
          Tools.run("kcat", "-C", "-b", monitor.kafka(), "-t", Topic.EVENTS.plainName(), "-eq");
      assertThat(read.lines().filter(event -> !event.matches(".*(\"link\"|stream_down).*")))
          .containsExactlyElementsOf(expected);
      assertToolsWork(monitor.kafka(), expected);
      assertSilencesWork(monitor);
      assertThat(monitor.output() + read + monitor.get("/metrics")).doesNotContain("s3cret");
      assertThat(monitor.stop()).isZero();
    } finally {
      caster.destroyForcibly();
    }
  }

  /** The caster looks at its clients only when it has bytes, and drops what they cannot take. */
  private static void feed(Process caster, Monitor monitor, byte[] capture) throws Exception {
    String received = "epochwatch_ingest_received_bytes_total";
    OutputStream pipe = caster.getOutputStream();
    await()
        .atMost(Monitor.PATIENCE)
        .until(
            () -> {
              pipe.write(0);
              pipe.flush();
              return monitor.metric(received) > 0;
            });
    for (int sent = 0; sent < capture.length; ) {
      int length = Math.min(60_000, capture.length - sent);
      pipe.write(capture, sent, length);
      pipe.flush();
      sent += length;
      int due = sent;
      await()
          .atMost(Monitor.PATIENCE)
          .pollDelay(Duration.ZERO)
          .until(() -> monitor.metric(received) > due);
    }
  }

  private static void assertToolsWork(String kafka, List<String> events) throws IOException {
    assertThat(tail(kafka, "events", "--from-start")).containsSubsequence(events);
    assertThat(tail(kafka, "events", "--from-start", "--station", "OTHER")).isEmpty();
    assertThat(tail(kafka, "status")).singleElement().asString().contains("\"epochs\":1312");
    List<String> epochs = tail(kafka, "epochs", "--from-start", "--station", "str*");
    assertThat(epochs).hasSize(1312);
    JsonNode first = new ObjectMapper().readTree(epochs.get(0));
    assertThat(first.path("gpsTime").asText()).isEqualTo("2018-07-12T23:37:28");
    assertThat(first.findValue("codeMeters").asDouble()).isBetween(19e6, 27e6);

    assertThat(Cli.run("accept", "OTHER", "--kafka", kafka).err()).contains("has no station OTHER");
    assertThat(Cli.run("accept", "STR24", "--kafka", kafka).out())
        .startsWith("STR24 is learning its new normal.");
    List<StationRecord> records = new ArrayList<>();
    new Committed(kafka).records((station, record) -> records.add(record));
    assertThat(records).containsOnlyOnce(new AcceptNormal());
  }

  private static void assertSilencesWork(Monitor monitor) throws IOException, InterruptedException {
    String kafka = monitor.kafka();
    String metric = "gnss_station_silenced{station=\"STR24\"}";
    assertThat(Cli.run("silence", "STR24", "X*", "--for", "2h", "--kafka", kafka).err())
        .contains("has no station X*");
    assertThat(
            Cli.run("silence", "str*", "--for", "1h30m", "--reason", "Mast", "--kafka", kafka)
                .out())
        .matches("STR24 is silenced for 1 h 30 min, until .* UTC: Mast\\R");
    await().atMost(Monitor.PATIENCE).until(() -> monitor.metric(metric) == 1);
    assertThat(Cli.run("silence", "--kafka", kafka).out()).contains("STR24 is silenced", "Mast");
    assertThat(Cli.run("silence", "STR24", "--end", "--kafka", kafka).status()).isZero();
    await().atMost(Monitor.PATIENCE).until(() -> !monitor.get("/metrics").contains(metric));
  }

  private static List<String> tail(String kafka, Object... more) {
    Stream<Object> words = Stream.of("tail", "--no-follow", "--kafka", kafka);
    return Cli.run(Stream.concat(words, Stream.of(more)).toArray()).out().lines().toList();
  }

  @Test
  void whatCannotStartIsOneLineThatNamesTheCause() throws IOException {
    String source = "ntrip://me:s3cret@127.0.0.1:" + Tools.freePort() + "/MOUNT";
    try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = busy.getLocalPort();
      assertRefused("" + port, "run", source, "--http", port, "--data-dir", directory);
      assertRefused(
          "--kafka-port",
          "run",
          source,
          "--http",
          0,
          "--kafka-port",
          port,
          "--data-dir",
          directory);
      assertRefused("cannot listen", "replay", "--simulate", 1, "--port", port);
    }
    assertRefused("nothing to monitor", "run");
    assertRefused("no such file", "run", directory.resolve("absent.rtcm3"));
    assertRefused("--date wants a date", "run", source, "--date", "yesterday");
    assertRefused("needs --kafka", "ingest", source, "--http", 0);
    int unused = Tools.freePort();
    assertRefused("Kafka on 127.0.0.1:" + unused, "tail", "events", "--kafka-port", unused);
    assertRefused("nothing to serve", "replay");
  }

  @Test
  void ctrlCDoesNotWaitForAClusterThatGivesNoAnswer() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Monitor monitor =
            Monitor.start(directory, "serve", "--kafka", "127.0.0.1:" + silent.getLocalPort())) {
      silent.setSoTimeout((int) Monitor.PATIENCE.toMillis());
      silent.accept().close();

      assertThat(monitor.stop()).isZero();
      assertThat(monitor.output()).doesNotContain("no answer");
    }
  }

  @Test
  void aRoleWaitsUntilKafkasNameResolvesAndThenForItsAnswer() throws IOException {
    Path hosts = Files.writeString(directory.resolve("hosts"), "");
    Path impatient =
        Files.writeString(
            directory.resolve("impatient.yaml"),
            "kafka: {properties: {default.api.timeout.ms: 200, request.timeout.ms: 200}}");
    Path noCache =
        Files.writeString(directory.resolve("security"), "networkaddress.cache.negative.ttl=0");
    List<String> java = new ArrayList<>(Monitor.java(Main.class));
    java.addAll(
        1, List.of("-Djdk.net.hosts.file=" + hosts, "-Djava.security.properties=" + noCache));
    try (ServerSocket kafka = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Monitor monitor =
            Monitor.start(
                java,
                directory,
                "process",
                "--config",
                impatient,
                "--kafka",
                "late:" + kafka.getLocalPort())) {
      monitor.awaitOutput(Pattern.compile("waiting for Kafka at late:\\d+, whose name does not"));
      Files.writeString(hosts, "127.0.0.1 late\n");
      monitor.awaitOutput(Pattern.compile("(?s)(which does not answer yet.*){2}"));
      assertThat(monitor.stop()).isZero();
    }
  }

  private static void assertRefused(String cause, Object... arguments) {
    Cli result = Cli.run(arguments);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains(cause).doesNotContain("s3cret");
  }
}
