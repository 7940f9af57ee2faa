package io.epochwatch.serve.notify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import io.epochwatch.sim.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests notifications end to end, from a simulated caster through the real {@code run} command to
 * webhooks. It runs in real time and takes ten minutes.
 */
@Tag("long")
class NotifiedRunTest {
  private static final int STOP_SECONDS = 120;
  private static final int BACK_SECONDS = 190;
  private static final int JAM_SECONDS = 270;
  private static final int JAM_END_SECONDS = 390;
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final List<String> EXPECTED_MESSAGES =
      List.of(
          "StationDown firing",
          "StationDown resolved",
          "Interference firing",
          "Interference resolved");

  @TempDir Path folder;

  @Test
  void anOutageAndAJammerAreEachSentOnceDespiteFailingWebhooksAndARestart() throws Exception {
    GpsTime start = LiveNetwork.nextSecond();
    Instant zero = Instant.now();
    try (LiveNetwork network = new LiveNetwork(scenarios(start));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints());
        FakeWebhook all = new FakeWebhook();
        FakeWebhook late = new FakeWebhook();
        FakeWebhook away = new FakeWebhook();
        FakeWebhook owner = new FakeWebhook();
        FakeWebhook added = new FakeWebhook()) {
      String yaml =
          """
          casters: [{url: 'ntrip://127.0.0.1:%d', name: sim, mountpoints: ['*']}]
          notify:
            - url: %s
            - url: %s
            - url: %s
            - {url: '%s', stations: [JAMMED3]}
          """
              .formatted(caster.port(), all.url(), late.url(), away.url(), owner.url());
      Path config = Files.writeString(folder.resolve("network.yaml"), yaml);
      Object[] command = {"run", "--config", config, "--kafka-port", Tools.freePort()};
      late.status = FakeWebhook.DEAD;
      away.status = FakeWebhook.DEAD;

      try (Monitor monitor = Monitor.start(folder, command).awaitReady()) {
        await().atMost(PATIENCE).until(() -> !all.posts.isEmpty());
        Instant notified = all.posts.get(0).time();
        assertThat(notified).isBefore(zero.plusSeconds(STOP_SECONDS + 60));

        await().atMost(PATIENCE).until(() -> Instant.now().isAfter(notified.plusSeconds(120)));
        late.status = 200;
        await().atMost(PATIENCE).until(() -> all.posts.size() >= 4 && late.posts.size() >= 4);
        print("all", all, zero);
        print("late", late, zero);
        print("owner", owner, zero);

        await()
            .atMost(PATIENCE)
            .until(() -> monitor.metric("epochwatch_notify_sent_messages_total") >= 4 + 4 + 2);
        String metrics = monitor.get("/metrics");
        assertThat(metrics).contains("epochwatch_notify_failing{entry=\"3\"} 1");
        assertThat(metrics + monitor.output() + monitor.get("/api/v1/stations"))
            .doesNotContain(FakeWebhook.TOKEN);
      }

      Files.writeString(config, yaml + "  - url: " + added.url() + "\n");
      try (Monitor monitor = Monitor.start(folder, command).awaitReady()) {
        away.status = 200;
        await().atMost(PATIENCE).until(() -> away.posts.size() >= 4);
        await()
            .during(Duration.ofSeconds(70))
            .atMost(PATIENCE)
            .untilAsserted(() -> assertThat(all.delivered()).isEqualTo(EXPECTED_MESSAGES));
        assertThat(monitor.stop()).isZero();
        assertThat(monitor.output()).doesNotContain(FakeWebhook.TOKEN, "\tat ");
      }

      assertThat(late.delivered()).isEqualTo(EXPECTED_MESSAGES);
      assertThat(away.delivered()).containsExactlyElementsOf(EXPECTED_MESSAGES);
      assertThat(owner.delivered()).isEqualTo(EXPECTED_MESSAGES.subList(2, 4));
      assertThat(added.delivered()).isEmpty();
      assertThat(all.posts.get(3).json().get("stations")).hasSize(10);
    }
  }

  private static Map<String, Scenario> scenarios(GpsTime start) {
    Fault jam = new Fault(JAM_SECONDS, JAM_END_SECONDS, Effect.Interference.onL1(8));
    Map<String, Scenario> scenarios = new TreeMap<>();
    for (int i = 0; i < 10; i++) {
      scenarios.put(
          "JAMMED" + i, Scenario.healthy(i, start).at(52 + i % 3 * 0.2, 4 + i * 0.1).with(jam));
    }
    scenarios.put(
        "STOPS",
        Scenario.healthy(10, start).at(41.9, 12.5).with(Fault.outage(STOP_SECONDS, BACK_SECONDS)));
    return scenarios;
  }

  private static void print(String name, FakeWebhook receiver, Instant zero) {
    for (FakeWebhook.Post post : receiver.posts) {
      System.out.println(
          name + " at " + Duration.between(zero, post.time()).toSeconds() + " s: " + post.json());
    }
  }
}
