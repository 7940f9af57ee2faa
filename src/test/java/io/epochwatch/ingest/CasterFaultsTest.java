package io.epochwatch.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.config.Config;
import io.epochwatch.ntrip.Answer;
import io.epochwatch.ntrip.DummyCaster;
import io.epochwatch.ntrip.Gga;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.qc.Run;
import io.epochwatch.rtcm.Streams;
import io.epochwatch.sim.CaptureMountpoint;
import io.epochwatch.sim.ReplayCaster;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks that each kind of caster misbehaviour is named in the link's detail, and so in the
 * station's outage message.
 */
class CasterFaultsTest {
  private static final byte[] STREAM = Simulated.bytes(Simulated.healthy(), 5);
  private static final String RECORDING = "date: " + Simulated.DAY + ", stall-seconds: 1";

  @TempDir Path folder;

  /** Runs the stations, and returns the station's first heartbeat whose detail has these words. */
  private Heartbeat awaitDetail(String station, String words, String... entries) throws Exception {
    try (IngestRig rig = new IngestRig()) {
      rig.start(folder, "stations: [" + String.join(", ", entries) + "]");
      Supplier<Optional<Heartbeat>> found =
          () ->
              rig.of(station).all(Heartbeat.class).stream()
                  .filter(beat -> beat.detail().contains(words))
                  .findFirst();
      IngestRig.until(() -> found.get().isPresent());
      return found.get().orElseThrow();
    }
  }

  private static String entry(String url, String options) {
    return "{source: '" + url + "', " + options + "}";
  }

  @Test
  void aStationThatHasDeliveredIsNotTakenForAVirtualOne() throws Exception {
    AtomicInteger visits = new AtomicInteger();
    byte[] oneEpoch = Simulated.bytes(Simulated.healthy(), 1);
    try (DummyCaster caster =
        DummyCaster.answering(
            client -> {
              client.send(DummyCaster.ICY);
              if (visits.getAndIncrement() == 0) {
                client.send(oneEpoch);
                client.hangUp();
              }
            })) {
      assertThat(awaitDetail("A", "no data", entry(caster.url("A"), RECORDING)).detail())
          .doesNotContain("virtual");
    }
  }

  @Test
  void framesThatAllFailTheirCrcAreNamed() throws Exception {
    List<byte[]> frames = Streams.frames(STREAM);
    frames.forEach(frame -> frame[frame.length - 1] ^= 1);
    byte[] damaged = Streams.join(frames);
    try (DummyCaster caster =
        DummyCaster.answering(
            client -> {
              client.send(DummyCaster.ICY);
              while (true) {
                client.send(damaged);
                Thread.sleep(500);
              }
            })) {
      Heartbeat beat =
          awaitDetail(
              "A",
              "failed the CRC, and none passed",
              entry(caster.url("A"), "date: " + Simulated.DAY));

      Run run = new Run();
      run.accept(
          new Heartbeat(beat.timeMillis(), "", LinkState.UP, beat.detail(), 80, beat.counts()));
      assertThat(run.alarms().get(0).problems().get(0).text())
          .contains("CRC")
          .doesNotContain("silent");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "WWW-Authenticate: Digest realm=\"a, Basic b\", nonce=\"1\"\t\t|asks for Digest authentication (401)",
        "www-authenticate: digest realm=x\t|asks for Digest authentication (401)",
        "WWW-Authenticate: Digest realm=x\tWWW-Authenticate: Basic realm=x\t\t|refused the user name or password",
        "Server: x|refused the user name or password"
      },
      ignoreLeadingAndTrailingWhitespace = false)
  void aRefusalNamesTheKindOfLoginThatItAsksFor(String headers, String words) throws Exception {
    try (DummyCaster caster =
        DummyCaster.answering(
            client ->
                client.send("HTTP/1.1 401 Unauthorized\r\n" + headers.replace("\t", "\r\n")))) {
      assertThat(awaitDetail("A", words, entry(caster.url("A"), "user: me, password: pw")).state())
          .isEqualTo(LinkState.UNAUTHORIZED);
    }
  }

  @Test
  void mountpointsThatEvictEachOtherHintAtASessionLimit() throws Exception {
    AtomicReference<DummyCaster.Client> session = new AtomicReference<>();
    try (DummyCaster caster =
        DummyCaster.answering(
            client -> {
              synchronized (session) {
                DummyCaster.Client old = session.getAndSet(client);
                if (old != null) {
                  old.hangUp();
                }
                client.send(DummyCaster.ICY);
                client.send(STREAM);
              }
            })) {
      String login = "user: me, password: pw, date: " + Simulated.DAY;
      Heartbeat beat =
          awaitDetail(
              "A",
              "may limit the sessions",
              entry(caster.url("A"), login),
              entry(caster.url("B"), login));
      assertThat(beat.state()).isEqualTo(LinkState.CLOSED);
    }
  }

  @Test
  void aRecordingKeepsItsNoticesAfterItsEnd() throws Exception {
    List<byte[]> frames = Streams.frames(Simulated.bytes(Simulated.healthy(), 70));
    frames.removeIf(frame -> Streams.type(frame) == 1006);
    Path file = Files.write(folder.resolve("A.rtcm3"), Streams.join(frames));
    try (ReplayCaster caster =
            ReplayCaster.onLoopback(List.of(new CaptureMountpoint("A", file, 1e6)));
        IngestRig rig = new IngestRig()) {
      rig.start(folder, "stations: [" + entry(caster.url("A"), "date: " + Simulated.DAY) + "]");
      IngestRig.until(() -> rig.of("A").states().contains(LinkState.ENDED));
      rig.stop();

      List<Heartbeat> beats = rig.of("A").all(Heartbeat.class);
      assertThat(beats.get(beats.size() - 1).counts().notices())
          .singleElement()
          .asString()
          .contains("1005");
    }
  }

  @Test
  void aLoneStreamThatIsClosedGetsNoSuchHint() throws Exception {
    try (DummyCaster caster =
        DummyCaster.answering(
            client -> {
              client.send(DummyCaster.ICY);
              client.hangUp();
            })) {
      assertThat(
              awaitDetail("A", "closed", entry(caster.url("A"), "user: me, password: pw")).detail())
          .endsWith("closed the connection");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"M%C3%9CN", "M%DCN", "M\u00dcN"})
  void aNameBeyondAsciiIsFoundInTheCastersOwnSpelling(String spelling) throws Exception {
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  boolean known = client.mountpoint().equals(spelling);
                  client.send(known ? DummyCaster.ICY : DummyCaster.sourcetable());
                  client.send(known ? STREAM : new byte[0]);
                });
        IngestRig rig = new IngestRig()) {
      rig.start(
          folder, "stations: [" + entry(caster.url("M%C3%9CN"), "name: A, " + RECORDING) + "]");
      IngestRig.until(() -> !rig.of("A").epochs().isEmpty());
      assertThat(rig.of("A").states()).doesNotContain(LinkState.UNKNOWN_MOUNTPOINT);
    }
  }

  @Test
  void aPatternTakesEverySingleBaseAndSaysWhatItLeavesOut() {
    String rows =
        """
        SOURCETABLE 200 OK

        STR;BASE;;RTCM 3.2;;2;GPS;;DEU;50.5;350;1;0
        STR;VAGUE;;UNKNOWN
        STR;A&B;;RTCM 3
        STR;NET/SITE;;RTCM 3
        STR;M\u00dcN;;RTCM 3
        STR;A/B;;RTCM 3
        STR;VRS;;RTCM 3.2;;2;GPS;;DEU;50;8;1;1
        STR;OLD;;RTCM 2.3
        STR;RAW;;SBF
        ENDSOURCETABLE
        """;
    Sourcetable table = Answer.toSourcetableRequest(rows.getBytes(ISO_8859_1), 100).sourcetable();
    Config config = Config.load(null, List.of("ntrip://127.0.0.1/*"), null, null);
    ConfiguredStations configured = new ConfiguredStations(config);

    Map<String, Source> listed = configured.sources(server -> table, Map.of());

    assertThat(listed).containsOnlyKeys("BASE", "VAGUE", "A_B", "NET_SITE", "M\u00dcN");
    assertThat(listed.get("BASE").options().gga()).isEqualTo(new Gga(50.5, -10, 0));
    assertThat(((Source.Stream) listed.get("NET_SITE")).stream().url().mountpoint())
        .isEqualTo("NET/SITE");
    assertThat(((Source.Stream) listed.get("M\u00dcN")).stream().url().latin1()).isTrue();
    assertThat(config.patterns().get(0).choose(table).describeLeftOut())
        .isEqualTo(
            "4 of 9 matching streams left out: 1 from a network that needs a position in gga (VRS),"
                + " 2 in another format than RTCM 3 (OLD and others), 1 whose station name is taken (A/B)");

    Map<String, String> picked =
        listed.keySet().stream().collect(Collectors.toMap(name -> name, name -> "127.0.0.1:2101"));
    assertThat(configured.sources(server -> new Sourcetable(List.of()), picked))
        .as("stations that are offline")
        .isEqualTo(listed);
    assertThat(new ConfiguredStations(config).sources(server -> table, picked))
        .as("after a restart")
        .isEqualTo(listed);
  }
}
