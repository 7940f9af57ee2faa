package io.epochwatch.serve.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.config.Destination;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.Severity;
import io.epochwatch.serve.FakeProgress;
import io.epochwatch.serve.alert.Alert;
import io.epochwatch.serve.alert.AlertDetails;
import io.epochwatch.serve.alert.AlertEpisode;
import io.epochwatch.serve.alert.AlertEpisodes;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.serve.alert.EpisodeJson;
import io.epochwatch.serve.delivery.Channel;
import io.epochwatch.serve.network.Network;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the retries and failure messages of webhook delivery over real sockets. The tests check the
 * waits without sleeping through them.
 */
class DeliveryTest {
  @TempDir Path folder;
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private FakeWebhook receiver;
  private EntryMeters meters;
  private NotificationSender sender;
  private AlertEpisode episode;
  private AlertEpisodes episodes;

  @BeforeEach
  void queueOneMessage() throws IOException {
    receiver = new FakeWebhook();
    NotifyEntry entry =
        AlertFixture.entry("chat", FakeWebhook.destination(receiver.url()), Severity.INFO);
    episode =
        new AlertEpisode(
            "e1",
            new Alert(AlertRule.STATION_DOWN, "A", "", ""),
            new AlertDetails("", "", "", false),
            0,
            0,
            1,
            null,
            Map.of(
                "chat", new AlertEpisode.Recipient(AlertEpisode.Delivered.NOTHING, List.of("A"))),
            null,
            null);
    episodes =
        new AlertEpisodes(List.of(entry), List.of(episode), (id, changed) -> {}, unused -> {});
    meters = new EntryMeters(entry.name(), registry);
    sender =
        new NotificationSender(
            entry, Channel.to(entry.destination()), null, meters, () -> Instant.ofEpochSecond(60));
  }

  @AfterEach
  void close() {
    receiver.close();
  }

  @Test
  void aMessageIsRetriedWithBackoffUntilItIsDeliveredOnce() throws InterruptedException {
    receiver.status = 503;
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      waits.add(sender.sendNext(episodes).toSeconds());
    }
    assertThat(waits).containsExactly(2L, 4L, 8L, 16L, 30L, 30L);
    assertThat(registry.get("epochwatch.notify.failing").gauge().value()).isOne();
    assertThat(registry.get("epochwatch.notify.failures").counter().count()).isEqualTo(6);

    receiver.status = 204;
    sender.sendNext(episodes);
    sender.sendNext(episodes);
    assertThat(receiver.delivered()).containsExactly("StationDown firing");
    assertThat(registry.get("epochwatch.notify.failing").gauge().value()).isZero();
    assertThat(meters.waiting).hasValue(0);
  }

  @Test
  void aReceiverThatAsksForAPauseGetsIt() throws InterruptedException {
    receiver.status = 429;
    receiver.answerHeaders = Map.of("Retry-After", "90");
    assertThat(sender.sendNext(episodes)).isEqualTo(Duration.ofSeconds(90));
    receiver.answerHeaders = Map.of("Retry-After", "999999999");
    assertThat(sender.sendNext(episodes)).isEqualTo(RetrySchedule.LONGEST_PAUSE);
  }

  @ParameterizedTest
  @CsvSource({"400, 1", "404, 0"})
  void onlyAMessageThatIsItselfRefusedMakesWayForOthers(int status, int dropped)
      throws InterruptedException {
    receiver.status = status;
    for (int i = 0; i < RetrySchedule.MAX_REJECTIONS; i++) {
      sender.sendNext(episodes);
    }
    assertThat(meters.dropped.count()).isEqualTo(dropped);
    assertThat(meters.waiting).hasValue(1 - dropped);
  }

  @Test
  void theCommandSendsATestWithTheAddresssLogin() throws IOException {
    Cli cli = test("- {name: chat, url: '" + receiver.url().replace("//", "//me:p%40ss@") + "'}");

    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(cli.out()).isEqualToIgnoringNewLines("notify entry chat: delivered");
    assertThat(receiver.delivered()).containsExactly("Test test");
    assertThat(receiver.posts.get(0).headers().getFirst("Authorization"))
        .isEqualTo("Basic bWU6cEBzcw==");
    assertThat(receiver.posts.get(0).headers().getFirst("Content-Type"))
        .isEqualTo("application/json");
  }

  @ParameterizedTest
  @CsvSource({
    "0, the connection broke",
    "302, redirects are not followed",
    "401, status 401; the address may be wrong",
    "500, status 500"
  })
  void aFailureNamesItsCauseAndNeverTheAddress(int status, String cause) throws IOException {
    receiver.status = status;
    receiver.answerHeaders = Map.of("Location", receiver.url());
    Cli cli = test("- url: " + receiver.url());

    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err())
        .contains("notify entry 1: ", cause)
        .doesNotContain(FakeWebhook.TOKEN, "127.0");
  }

  @Test
  void oneDeadEntryDoesNotKeepTheTestFromTheNext() throws IOException {
    Cli cli = test("- url: http://127.0.0.1:" + Tools.freePort() + "/x\n- url: " + receiver.url());

    assertThat(cli.err()).contains("notify entry 1: the receiver took no connection");
    assertThat(cli.out()).contains("notify entry 2: delivered");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "http | 403 | forbids this address, or the receiver behind it refuses",
        "https | 403 | forbids this address (403)",
        "http | 407 | asks for NTLM authentication (407), and only Basic is supported",
        "https | 407 | asks for NTLM authentication (407), and only Basic is supported"
      })
  void aProxysRefusalIsNotBlamedOnTheAddress(String scheme, int status, String cause)
      throws Exception {
    try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String entry =
          "- {url: '%s', proxy: '127.0.0.1:%d'}"
              .formatted(receiver.url().replace("http", scheme), proxy.getLocalPort());
      FutureTask<Cli> command = new FutureTask<>(() -> test(entry));
      new Thread(command).start();
      try (Socket client = proxy.accept()) {
        assertThat(client.getInputStream().read()).isPositive();
        client
            .getOutputStream()
            .write(
                "HTTP/1.1 %d No\r\nProxy-Authenticate: NTLM\r\nContent-Length: 0\r\n\r\n"
                    .formatted(status)
                    .getBytes(UTF_8));

        assertThat(command.get().err()).contains("the proxy 127.0.0.1:", cause);
      }
    }
  }

  @Test
  void aWaitingMessageGoesToTheNewAddressOfAnEditedEntry() throws IOException {
    receiver.status = 404;
    FakeProgress progress = new FakeProgress();
    SimpleMeterRegistry own = new SimpleMeterRegistry();
    try (FakeWebhook corrected = new FakeWebhook();
        Notifier notifier =
            new Notifier(new Network(() -> Instant.ofEpochSecond(60), progress), progress, own)) {
      notifier.configure(channels(receiver, "chat", "removed"), null);
      notifier.takeOver(Map.of("e1", EpisodeJson.toBytes(episode)), (id, bytes) -> {});
      await()
          .atMost(Monitor.PATIENCE)
          .until(
              () ->
                  own.get("epochwatch.notify.failures").tag("entry", "chat").counter().count() > 0);

      notifier.configure(channels(corrected, "chat"), "https://example.org");
      await().atMost(Monitor.PATIENCE).until(() -> !corrected.posts.isEmpty());
      notifier.handOver();

      assertThat(corrected.posts.get(0).json().get("link").asText())
          .isEqualTo("https://example.org/#/station/A");
      assertThat(own.find("epochwatch.notify.failing").tag("entry", "removed").gauge()).isNull();
    }
  }

  private static Map<NotifyEntry, Channel> channels(FakeWebhook webhook, String... names) {
    Destination destination = FakeWebhook.destination(webhook.url());
    return Stream.of(names)
        .collect(
            Collectors.toMap(
                name -> AlertFixture.entry(name, destination, Severity.INFO),
                name -> Channel.to(destination)));
  }

  private Cli test(String entries) throws IOException {
    Path file = Files.writeString(folder.resolve("net.yaml"), "notify:\n" + entries + "\n");
    return Cli.run("notify", "--config", file);
  }
}
