package io.epochwatch.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.config.Config;
import io.epochwatch.config.IngestSection;
import io.epochwatch.download.DataCentre;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.ntrip.DummyCaster;
import io.epochwatch.sim.Scenario;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.StationSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs streams that send no ephemerides, with {@code nav} as a file or an address on loopback. */
class StreamNavigationTest {
  @TempDir Path folder;

  private static DummyCaster sending(byte[] bytes) throws IOException {
    return DummyCaster.answering(
        client -> {
          client.send(DummyCaster.ICY);
          client.send(bytes);
        });
  }

  private static byte[] orbits(Scenario scenario) throws IOException {
    return DataCentre.navigationFile(Simulated.records(scenario, 70, Ephemeris.class));
  }

  private IngestRig rig() {
    return new IngestRig(IngestSection.DEFAULT.bufferBytes(), folder.resolve("cache"));
  }

  private static List<String> notices(IngestRig rig) {
    return rig.of("A").all(Heartbeat.class).stream()
        .flatMap(beat -> beat.counts().notices().stream())
        .toList();
  }

  @Test
  void aRecordingGetsTheOrbitsOfItsDayAndAgainFromTheCacheWithoutTheServer() throws Exception {
    Scenario scenario = Simulated.healthy();
    try (DummyCaster caster = sending(Simulated.bytes(scenario.withoutEphemerides(), 30))) {
      String yaml;
      try (DataCentre server = new DataCentre()) {
        server.files.put("/2025/064.rnx.gz", orbits(scenario));
        yaml =
            "defaults: {date: 2025-03-05, nav: '%s'}\nstations: ['%s', {source: '%s', nav: []}]"
                .formatted(server.url("/{yyyy}/{ddd}.rnx.gz"), caster.url("A"), caster.url("B"));
        assertOnlyAHasOrbits(yaml);
        assertThat(server.log()).containsOnlyOnce("/2025/064.rnx.gz 200");
      }
      assertOnlyAHasOrbits(yaml);
    }
  }

  private void assertOnlyAHasOrbits(String yaml) throws Exception {
    try (IngestRig rig = rig()) {
      rig.start(folder, yaml);
      IngestRig.until(() -> rig.of("A").epochs().size() == 30 && rig.of("B").epochs().size() == 30);

      assertThat(rig.of("A").status().systems())
          .isNotEmpty()
          .allMatch(system -> system.completeness() > 0.9);
      assertThat(rig.of("A").status().place().offsetMeters().up()).isBetween(-10.0, 10.0);
      assertThat(rig.of("A").all(Ephemeris.class)).doesNotHaveDuplicates();
      assertThat(rig.of("B").all(Ephemeris.class)).isEmpty();
    }
  }

  @Test
  void aLiveStreamFlowsWhileOneServerHangsAndGetsOrbitsOnceAnotherHasTheFile() throws Exception {
    Scenario scenario = SimulatedReceiver.begunAgo(20);
    SimulatedReceiver receiver = new SimulatedReceiver(scenario.withoutEphemerides());
    try (DummyCaster caster = sending(receiver.next(3));
        DataCentre server = new DataCentre();
        IngestRig rig = rig()) {
      server.scripts.put("/slow", DataCentre.stalling(100));
      rig.start(
          folder,
          "stations: [{source: '%s', nav: {url: '%s', user: me, password: s3cret}}, {source: '%s', nav: ['%s']}]"
              .formatted(
                  caster.url("A"),
                  server.url("/last.gz?key=s3cret"),
                  caster.url("B"),
                  server.url("/slow")));
      IngestRig.until(() -> rig.of("B").epochs().size() == 3 && !notices(rig).isEmpty());
      assertThat(notices(rig))
          .containsOnly(
              "nav gives no orbits: last.gz: not fetched from "
                  + server.url("/")
                  + ": the server has no such file (404)");
      assertThat(rig.meters.navigationFailures.count()).isPositive();

      server.files.put("/last.gz", orbits(scenario));
      IngestRig.until(
          () ->
              rig.of("A").all(Heartbeat.class).stream()
                  .dropWhile(beat -> beat.counts().notices().isEmpty())
                  .anyMatch(beat -> beat.counts().notices().isEmpty()));
      byte[] more = receiver.next(10);
      for (DummyCaster.Client client : caster.clients) {
        client.send(more);
      }
      IngestRig.until(() -> rig.of("A").epochs().size() == 13 && rig.of("B").epochs().size() == 13);
      assertThat(rig.of("A").status().satellites())
          .allMatch(each -> each.elevationDegrees() != null);
    }
  }

  @Test
  void aSystemThatTheFirstEpochLacksGetsItsOrbitsWithItsFirstObservations() {
    List<Epoch> epochs = Simulated.records(Simulated.healthy(), 2, Epoch.class);
    List<Ephemeris> orbits = Simulated.records(Simulated.healthy(), 70, Ephemeris.class);
    List<Ephemeris> forwarded = new ArrayList<>();
    EphemerisPool pool = new EphemerisPool(unused -> {}, System::nanoTime);
    EphemerisPoolClient client =
        new EphemerisPoolClient(
            "A", StationSettings.DEFAULT, pool, false, time -> orbits, forwarded::add);

    client.accept(new EpochBuilder().build(epochs.get(0).time(), Epoch.NO_ARRIVAL));
    assertThat(forwarded).isEmpty();
    client.accept(epochs.get(1));

    assertThat(forwarded).map(Ephemeris::satellite).contains(epochs.get(1).satellite(0));
  }

  @Test
  void aFolderIsReadAgainWhenAFileAppearsInIt() throws Exception {
    Path orbits = Files.createDirectory(folder.resolve("orbits"));
    Path config =
        Files.writeString(
            folder.resolve("a.yaml"), "stations: [{source: 'tcp://127.0.0.1:1', nav: orbits}]");
    try (IngestRig rig = rig()) {
      NavigationFeed feed =
          rig.context
              .navigation()
              .of(Config.load(config, List.of(), null, null).streams().get(0).options())
              .get(0);
      IngestRig.until(() -> !feed.isLoading(Simulated.START));
      assertThat(feed.whyEmpty(Simulated.START))
          .endsWith("orbits has no ephemerides for this time");

      Files.write(orbits.resolve("today.rnx.gz"), orbits(Simulated.healthy()));
      IngestRig.until(() -> feed.current(Simulated.START).size() > 20);
      assertThat(feed.whyEmpty(Simulated.START)).isNull();
    }
  }
}
