package io.epochwatch.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.ntrip.DummyCaster;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.rtcm.RtcmEncoder;
import io.epochwatch.sim.CaptureMountpoint;
import io.epochwatch.sim.ReplayCaster;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.PipelineLoss;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs stream stations against casters on loopback that stall, flood, send garbage or replay
 * recordings.
 */
class StreamStationTest {
  @TempDir Path folder;

  private static DummyCaster sending(byte[] bytes) throws IOException {
    return DummyCaster.answering(
        client -> {
          client.send(DummyCaster.ICY);
          client.send(bytes);
        });
  }

  private static String station(DummyCaster caster, String options) {
    return "stations: [{source: '" + caster.url("A") + "', " + options + "}]";
  }

  @Test
  void timeTagsFarFromTheClockGetOneNoticeThatAsksForTheDate() throws Exception {
    try (DummyCaster caster =
            sending(new SimulatedReceiver(SimulatedReceiver.begunAgo(7_200)).next(3));
        IngestRig rig = new IngestRig()) {
      rig.start(folder, station(caster, ""));
      IngestRig.until(() -> rig.of("A").epochs().size() == 3);
      rig.stop();

      assertThat(rig.of("A").all(Heartbeat.class))
          .flatMap(beat -> beat.counts().notices())
          .filteredOn(notice -> notice.contains("min behind") && notice.contains("--date"))
          .hasSize(1);
    }
  }

  @Test
  void aRecordingFromReplayEndsAndIsNotDownEvenAfterReplayIsStopped() throws Exception {
    CaptureMountpoint capture =
        new CaptureMountpoint("A", SharedData.file("rtcm/legacy_gps_glo_2009.rtcm3"), 1e6);
    try (IngestRig rig = new IngestRig()) {
      try (ReplayCaster caster = ReplayCaster.onLoopback(List.of(capture))) {
        rig.start(
            folder,
            "stations: [{source: '%s', date: 2009-12-18, limits: {outage-seconds: 1}}]"
                .formatted(caster.url("A")));
        IngestRig.until(() -> rig.of("A").states().contains(LinkState.ENDED));
      }
      IngestRig.until(() -> rig.meters.disconnects.count() > 0);
      IngestRig.until(
          () -> rig.of("A").all(Heartbeat.class).stream().anyMatch(b -> b.silentSeconds() > 3));

      assertThat(rig.of("A").states()).endsWith(LinkState.ENDED);
      assertThat(rig.of("A").epochs()).hasSize(186);
      assertThat(rig.of("A").status().toString()).doesNotContain("DOWN");
    }
  }

  @Test
  void anEndedRecordingStaysEndedThroughARepeatAndIsUpAgainWithNewEpochs() throws Exception {
    SimulatedReceiver receiver =
        new SimulatedReceiver(Scenario.healthy(1, GpsTime.parse("2024-08-18T12:00:00")));
    byte[] recording = receiver.next(5);
    AtomicInteger visits = new AtomicInteger();
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  client.send(
                      "HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\nEpochwatch-Recording-Length: "
                          + recording.length
                          + "\r\n\r\n");
                  client.send(recording);
                  if (visits.getAndIncrement() == 0) {
                    client.hangUp();
                  }
                });
        IngestRig rig = new IngestRig()) {
      rig.start(folder, station(caster, "date: 2024-08-18"));
      IngestRig.until(() -> rig.of("A").counts().bytes() == 2L * recording.length);

      assertThat(rig.of("A").states().stream().dropWhile(state -> state != LinkState.ENDED))
          .containsOnly(LinkState.ENDED);
      assertThat(rig.of("A").epochs()).hasSize(5);

      caster.clients.get(1).send(receiver.next(3));
      IngestRig.until(() -> rig.of("A").epochs().size() == 8);
      rig.stop();
      assertThat(rig.of("A").states()).endsWith(LinkState.UP);
    }
  }

  @Test
  void aRecordingThatStartsAgainAfterAReconnectGoesOnWhereItBrokeOff() throws Exception {
    byte[] whole = Files.readAllBytes(SharedData.file("rtcm/legacy_gps_glo_2009.rtcm3"));
    AtomicInteger visits = new AtomicInteger();
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  client.send(DummyCaster.ICY);
                  client.send(visits.getAndIncrement() == 0 ? Arrays.copyOf(whole, 40_000) : whole);
                  client.socket().close();
                });
        IngestRig rig = new IngestRig()) {
      rig.start(folder, station(caster, "date: 2009-12-18"));
      IngestRig.until(() -> rig.of("A").epochs().size() >= 186);

      assertThat(rig.of("A").epochs()).extracting(Epoch::time).doesNotHaveDuplicates().isSorted();
    }
  }

  @Test
  void aStreamOfNothingButItsPositionStalls() throws Exception {
    RtcmEncoder encoder = new RtcmEncoder(0, 7, LeapSeconds.BUILT_IN);
    StationRecords first = new StationRecords(new ArrayList<>());
    new SimulatedStation(SimulatedReceiver.begunAgo(5)).next(first.records()::add);
    byte[] position = encoder.encode(first.all(StationMetadata.class).get(0));
    byte[] epochs = new SimulatedReceiver(SimulatedReceiver.begunAgo(5).every(0.1)).next(10);
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  client.send(DummyCaster.ICY);
                  client.send(epochs);
                  while (!client.socket().isClosed()) {
                    client.send(position);
                    Thread.sleep(50);
                  }
                });
        IngestRig rig = new IngestRig()) {
      rig.start(folder, station(caster, "stall-seconds: 1"));
      IngestRig.until(() -> rig.of("A").states().contains(LinkState.STALLED));

      Heartbeat stalled = rig.of("A").first(LinkState.STALLED);
      assertThat(rig.of("A").states()).containsSubsequence(LinkState.UP, LinkState.STALLED);
      assertThat(stalled.detail()).startsWith("data came, but no RTCM 3 observations");
      assertThat(stalled.silentSeconds()).isGreaterThan(2);
    }
  }

  @Test
  void twentyEpochsThatAreHeldBackAreLateAndNoGap() throws Exception {
    SimulatedReceiver receiver = new SimulatedReceiver(SimulatedReceiver.begunAgo(3).every(0.2));
    byte[] before = receiver.next(10);
    byte[] heldBack = receiver.next(20);
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  client.send(DummyCaster.ICY);
                  client.send(before);
                  Thread.sleep(4_000);
                  client.send(heldBack);
                });
        IngestRig rig = new IngestRig()) {
      rig.start(folder, station(caster, ""));
      IngestRig.until(() -> rig.of("A").epochs().size() == 30);

      StationRecords untilLate =
          new StationRecords(List.copyOf(rig.of("A").epochs().subList(0, 11)));
      assertThat(untilLate.status().latencySeconds()).isGreaterThan(4);
      assertThat(rig.of("A").status().totals().gaps()).isZero();
      assertThat(rig.of("A").states()).containsOnly(LinkState.CONNECTING, LinkState.UP);
      assertThat(caster.clients).hasSize(1);
    }
  }

  @Test
  void aCasterThatIsDownAtTheStartIsTriedUntilItComesAndTheOthersRun() throws Exception {
    byte[] epochs = new SimulatedReceiver(SimulatedReceiver.begunAgo(5)).next(3);
    try (DummyCaster other = sending(epochs);
        IngestRig rig = new IngestRig()) {
      int port;
      try (Socket dead = DummyCaster.deadPort()) {
        port = dead.getLocalPort();
        rig.start(
            folder, "stations: ['ntrip://127.0.0.1:" + port + "/A', '" + other.url("B") + "']");
        IngestRig.until(() -> rig.of("A").states().contains(LinkState.UNREACHABLE));
        IngestRig.until(() -> rig.of("B").epochs().size() == 3);
      }
      assertThat(rig.of("A").first(LinkState.UNREACHABLE).detail())
          .startsWith("cannot connect to 127.0.0.1:" + port);
      try (DummyCaster late =
          DummyCaster.onPort(
              port,
              client -> {
                client.send(DummyCaster.ICY);
                client.send(epochs);
              })) {
        IngestRig.until(() -> rig.of("A").epochs().size() == 3);
        assertThat(late.requestsFor("A")).isOne();
      }
    }
  }

  @Test
  void garbageIsCountedAndSkipped() throws Exception {
    SimulatedReceiver receiver = new SimulatedReceiver(SimulatedReceiver.begunAgo(25));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Random random = new Random(1);
    for (int i = 0; i < 20; i++) {
      bytes.writeBytes(receiver.next(1));
      byte[] garbage = new byte[500];
      random.nextBytes(garbage);
      bytes.writeBytes(garbage);
    }
    bytes.writeBytes(receiver.next(2));
    try (DummyCaster caster = sending(bytes.toByteArray());
        IngestRig rig = new IngestRig()) {
      rig.start(folder, station(caster, ""));
      IngestRig.until(() -> rig.of("A").epochs().size() == 22);
      rig.stop();

      assertThat(rig.of("A").counts().bytes()).isEqualTo(bytes.size());
      assertThat(rig.of("A").counts().skippedBytes()).isEqualTo(20 * 500);
      assertThat(rig.of("A").status().totals().gaps()).isZero();
    }
  }

  @Test
  void aFloodIsHeldToItsRateAndSaysSoWhileAnotherStationRuns() throws Exception {
    byte[] epochs = new SimulatedReceiver(SimulatedReceiver.begunAgo(5)).next(3);
    try (DummyCaster flood =
            DummyCaster.raw(
                client -> {
                  while (!client.socket().isClosed()) {
                    client.send(new byte[1 << 16]);
                  }
                });
        DummyCaster other = sending(epochs);
        IngestRig rig = new IngestRig()) {
      long startNanos = System.nanoTime();
      rig.start(
          folder,
          "stations: [{source: 'tcp://127.0.0.1:%d', name: A, max-bytes-per-second: 2000}, '%s']"
              .formatted(flood.port(), other.url("B")));
      IngestRig.until(() -> rig.meters.throttles.count() > 0 && rig.of("B").epochs().size() == 3);
      IngestRig.until(
          () -> rig.of("A").counts().notices().toString().contains("max-bytes-per-second"));
      rig.stop();

      double allowedBytes = 2_000 * (10 + (System.nanoTime() - startNanos) / 1e9);
      assertThat(rig.of("A").counts().bytes()).isBetween(20_000L, (long) allowedBytes + (1 << 16));
    }
  }

  @Test
  void aBacklogOverTheRateIsSlowedAndNotLost() throws Exception {
    byte[] epochs =
        new SimulatedReceiver(SimulatedReceiver.begunAgo(200).withoutEphemerides()).next(150);
    try (DummyCaster caster = sending(epochs);
        IngestRig rig = new IngestRig()) {
      rig.start(folder, station(caster, "max-bytes-per-second: " + epochs.length / 11));
      IngestRig.until(() -> rig.of("A").epochs().size() == 150 && rig.meters.throttles.count() > 0);
      assertThat(caster.clients).hasSize(1);
    }
  }

  @Test
  void duringAKafkaOutageTheLinkStaysUpAndOverflowCountsAsDropped() throws Exception {
    SimulatedReceiver receiver = new SimulatedReceiver(SimulatedReceiver.begunAgo(500));
    try (DummyCaster caster = sending(receiver.next(10));
        IngestRig rig = new IngestRig(300_000)) {
      rig.start(folder, station(caster, "max-bytes-per-second: 100000000"));
      IngestRig.until(() -> rig.of("A").epochs().size() == 10);
      DummyCaster.Client client = caster.clients.get(0);

      rig.kafkaAway = true;
      client.send(receiver.next(50));
      IngestRig.until(() -> rig.meters.epochs.count() == 60);
      assertThat(rig.meters.droppedEpochs.count()).isZero();
      client.send(receiver.next(400));
      IngestRig.until(() -> rig.meters.epochs.count() == 460);
      rig.kafkaAway = false;
      rig.outbox.flush(Duration.ofMinutes(1));
      client.send(receiver.next(10));
      IngestRig.until(() -> rig.meters.epochs.count() == 470);
      rig.stop();

      StationStatus.Totals totals = rig.of("A").status().totals();
      assertThat(totals.droppedEpochs())
          .isPositive()
          .isEqualTo((long) rig.meters.droppedEpochs.count());
      assertThat(totals.epochs() + totals.droppedEpochs()).isEqualTo(470);
      assertThat(totals.gaps() + totals.missedEpochs()).isZero();
      assertThat(rig.of("A").all(PipelineLoss.class)).hasSize(1);
      assertThat(caster.clients).hasSize(1);
    }
  }

  @Test
  void aRecordingWaitsForKafkaAndLosesNothing() throws Exception {
    GpsTime start = GpsTime.parse("2024-08-18T12:00:00");
    try (DummyCaster caster = sending(new SimulatedReceiver(Scenario.healthy(1, start)).next(500));
        IngestRig rig = new IngestRig(1_000_000)) {
      rig.kafkaAway = true;
      rig.start(folder, station(caster, "date: 2024-08-18"));
      IngestRig.until(rig.outbox::isBusy);
      rig.kafkaAway = false;
      IngestRig.until(() -> rig.of("A").epochs().size() == 500);

      assertThat(rig.of("A").epochs().get(0).time()).isEqualTo(start);
      assertThat(rig.of("A").status().latencySeconds()).isNull();
    }
  }

  @Test
  void aRealStreamWithDroppedPacketsIsPlacedWithinFiveMetersOfWhereItSaysItIs() throws Exception {
    Path capture = SharedData.file("rtcm/trimble_netr9_STR24_dropped_packets.rtcm3");
    try (DummyCaster caster = sending(Files.readAllBytes(capture));
        IngestRig rig = new IngestRig()) {
      rig.start(folder, station(caster, "date: 2018-07-12"));
      IngestRig.until(() -> rig.meters.epochs.count() >= 1_311);
      rig.stop();

      Enu offset = rig.of("A").status().place().offsetMeters();
      assertThat(Math.hypot(Math.hypot(offset.east(), offset.north()), offset.up())).isLessThan(5);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStationWithoutEphemeridesGetsItsElevationsFromANeighbour(boolean ephemeridesOnly)
      throws Exception {
    Scenario own = SimulatedReceiver.begunAgo(600).at(51, 9);
    Map<String, Scenario> network = Map.of("A", own.withoutEphemerides(), "B", own.at(50, 8));
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  SimulatedReceiver receiver =
                      new SimulatedReceiver(network.get(client.mountpoint()));
                  client.send(DummyCaster.ICY);
                  for (int i = 0; i < 600; i++) {
                    client.send(receiver.next(1));
                    Thread.sleep(50);
                  }
                });
        IngestRig rig = new IngestRig()) {
      rig.start(
          folder,
          "stations: ['%s', {source: '%s', ephemerides-only: %s}]"
              .formatted(caster.url("A"), caster.url("B"), ephemeridesOnly));
      IngestRig.until(() -> rig.of("A").all(Ephemeris.class).size() >= 25);
      int epochs = rig.of("A").epochs().size();
      IngestRig.until(() -> rig.of("A").epochs().size() > epochs + 1);
      rig.stop();

      StationRecords truth = new StationRecords(new ArrayList<>());
      new SimulatedStation(own).run(rig.of("A").epochs().size(), truth.records()::add);
      Map<String, Double> expected = new HashMap<>();
      truth.status().satellites().forEach(s -> expected.put(s.satellite(), s.elevationDegrees()));
      assertThat(rig.of("A").status().satellites())
          .filteredOn(seen -> seen.elevationDegrees() != null)
          .hasSizeGreaterThan(20)
          .allSatisfy(
              s ->
                  assertThat(s.elevationDegrees())
                      .isCloseTo(expected.get(s.satellite()), within(0.11)));
      assertThat(rig.of("B").records().isEmpty()).isEqualTo(ephemeridesOnly);
    }
  }
}
