package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.Undisturbed;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.LiveMountpoint;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks that stations that send noise, wrong dates or a flood change no other station's results.
 */
class RogueStationTest {
  private static final int SECONDS = FaultSuite.size(15, 120);
  private static final Pattern FROM_OBSERVATIONS =
      Pattern.compile("\"type\":\"(slip|gap|clock_jump|displacement|metadata)\"");

  @TempDir Path directory;

  @Test
  void noiseWrongDatesAndAFloodChangeNoOtherStationsResults() throws Exception {
    Map<String, LiveMountpoint> casts = new LinkedHashMap<>();
    Stream.of("GOOD1", "GOOD2", "GOOD3", "NOISE", "FUTURE", "FLOOD", "DATED")
        .forEach(name -> casts.put(name, new LiveMountpoint(name)));
    try (ReplayCaster caster = ReplayCaster.onLoopback(List.copyOf(casts.values()));
        Monitor monitor = Monitor.run(directory, "--config", config(caster)).awaitReady()) {
      FaultSuite.awaitLong()
          .until(() -> casts.values().stream().allMatch(each -> each.clientCount() == 1));
      Undisturbed alone = play(casts);

      Committed committed = new Committed(monitor.kafka());
      for (String good : List.of("GOOD1", "GOOD2", "GOOD3")) {
        List<String> expected = findings(alone.events(), good);
        assertThat(expected).isNotEmpty();
        FaultSuite.awaitLong()
            .untilAsserted(
                () -> {
                  assertThat(findings(committed.events(), good)).isEqualTo(expected);
                  assertThat(monitor.metric("gnss_epochs_total{station=\"" + good))
                      .isEqualTo(SECONDS);
                });
      }
      assertThat(monitor.metric("gnss_stream_skipped_bytes_total{station=\"NOISE")).isPositive();
      assertThat(monitor.metric("gnss_epochs_total{station=\"DATED")).isPositive();
      assertThat(monitor.metric("epochwatch_ingest_throttles_total")).isPositive();
      assertThat(monitor.metric("epochwatch_process_set_aside_records_total")).isZero();
    }
  }

  /** All stations share one partition, and so one processor. */
  private Path config(ReplayCaster caster) throws IOException {
    return Files.writeString(
        directory.resolve("monitor.yaml"),
        """
        kafka: {partitions: 1}
        defaults: {stall-seconds: 600}
        casters:
          - url: ntrip://127.0.0.1:%d
            mountpoints: [GOOD1, GOOD2, GOOD3, NOISE, FUTURE, FLOOD]
            stations: [{mountpoint: DATED, date: %s}]
        """
            .formatted(caster.port(), LocalDate.now(ZoneOffset.UTC).plusDays(365)));
  }

  /** Sends everything, and returns what the good stations' bytes give with nobody beside them. */
  private static Undisturbed play(Map<String, LiveMountpoint> casts) throws InterruptedException {
    GpsTime start = LiveNetwork.nextSecond();
    Undisturbed alone = new Undisturbed();
    Map<String, SimulatedStream> streams = new HashMap<>();
    Map<String, RtcmDecoder> decoders = new HashMap<>();
    for (int i = 1; i <= 3; i++) {
      String name = "GOOD" + i;
      // The slips end early, so that none is waiting for its next epoch at the end.
      Fault slips = new Fault(3, SECONDS - 3, new Effect.RandomSlips(0.03));
      streams.put(name, stream(Scenario.healthy(i, start).with(slips)));
      decoders.put(
          name,
          new RtcmDecoder(
              WeekSource.fromArrival(),
              LeapSeconds.BUILT_IN,
              record -> alone.accept(name, record)));
    }
    SimulatedStream future = stream(Scenario.healthy(1, start.plusSeconds(365 * 86_400)));
    SimulatedStream flood = stream(Scenario.healthy(2, start).every(0.01));
    Random random = new Random(3);
    for (int second = 0; second < SECONDS; second++) {
      Instant due = LeapSeconds.BUILT_IN.toUtc(start.plusSeconds(second));
      Thread.sleep(Math.max(0, due.toEpochMilli() - System.currentTimeMillis()));
      streams.forEach(
          (name, stream) -> {
            ByteBuffer bytes = stream.next().bytes();
            casts.get(name).send(bytes);
            decoders.get(name).accept(bytes.duplicate(), due.toEpochMilli());
          });
      byte[] noise = new byte[20_000];
      random.nextBytes(noise);
      casts.get("NOISE").send(ByteBuffer.wrap(noise));
      ByteBuffer nextYear = future.next().bytes();
      casts.get("FUTURE").send(nextYear);
      casts.get("DATED").send(nextYear);
      for (int i = 0; i < 100; i++) {
        casts.get("FLOOD").send(flood.next().bytes());
      }
    }
    return alone;
  }

  private static SimulatedStream stream(Scenario scenario) {
    return new SimulatedStream(scenario, new Constellation(scenario.start()));
  }

  private static List<String> findings(Map<String, List<String>> events, String station) {
    return events.getOrDefault(station, List.of()).stream()
        .filter(FROM_OBSERVATIONS.asPredicate())
        .toList();
  }
}
