package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.product.Product;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks a {@link Link}'s requests, states and retries against a scripted caster on loopback. */
class LinkTest {
  private static DummyCaster.Script streaming(String head, String coding) throws IOException {
    byte[] capture = Alloy.bytes(coding);
    return client -> {
      client.send(head);
      client.send(capture);
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "chunked|Transfer-Encoding: chunked",
        "chunked_gzip|Transfer-Encoding: chunked\tContent-Encoding: gzip",
        "chunked_gzip|transfer-encoding: gzip, chunked"
      })
  void realChunkedAndGzipCapturesGiveTheEpochsOfThePlainOne(String coding, String headers)
      throws IOException {
    String head = "HTTP/1.1 200 OK\r\n" + headers.replace("\t", "\r\n") + "\r\n\r\n";
    DummyCaster.Script whole = streaming(DummyCaster.ICY, "plain");
    try (DummyCaster plainCaster =
            DummyCaster.answering(
                client -> {
                  whole.answer(client);
                  client.hangUp();
                });
        DummyCaster codedCaster = DummyCaster.answering(streaming(head, coding));
        RecordedLink plain = new RecordedLink(plainCaster.url("A"));
        RecordedLink coded = new RecordedLink(codedCaster.url("A"))) {
      plain.awaitState(LinkState.CLOSED);
      coded.awaitState(LinkState.CLOSED);
      StreamCounts expected = plain.counts();
      StreamCounts counts = coded.counts();

      assertThat(counts.crcErrors()).isZero();
      assertThat(counts.messages()).isEqualTo(expected.messages());
      assertThat(coded.epochs).hasSize(Alloy.EPOCHS).isEqualTo(plain.epochs);
      assertThat(coded.states).containsExactly(LinkState.UP, LinkState.CLOSED);
    }
  }

  @Test
  void aRawPortIsReadWithoutARequest() throws IOException {
    try (DummyCaster receiver = DummyCaster.raw(streaming("", "plain"));
        RecordedLink link = new RecordedLink("tcp://127.0.0.1:" + receiver.port())) {
      link.awaitState(LinkState.UP);
      assertThat(receiver.clients.get(0).socket().getInputStream().available()).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SOURCETABLE 200 OK,UNKNOWN_MOUNTPOINT",
    "HTTP/1.1 401 Unauthorized,UNAUTHORIZED",
    "HTTP/1.1 403 Forbidden,FORBIDDEN",
    "HTTP/1.1 404 Not Found,UNKNOWN_MOUNTPOINT"
  })
  void aRefusalIsNeverUpWhateverFollowsIt(String status, LinkState state) throws IOException {
    try (DummyCaster caster = DummyCaster.answering(streaming(status + "\r\n\r\n", "plain"));
        RecordedLink link = new RecordedLink(caster.url("A"))) {
      link.awaitState(state);
      assertThat(link.states).containsExactly(state);
      assertThat(link.bytes).hasValue(0);
    }
  }

  @Test
  void theRequestHasEveryHeaderThatACasterMayInsistOn() throws IOException {
    try (DummyCaster caster = DummyCaster.answering(streaming(DummyCaster.ICY, "plain"));
        RecordedLink link = new RecordedLink(caster.url("A%0D%0AB%20C"))) {
      link.awaitState(LinkState.UP);
      assertThat(caster.clients.get(0).request().lines())
          .containsExactly(
              "GET /A%0D%0AB%20C HTTP/1.1",
              "Host: 127.0.0.1:" + caster.port(),
              "Ntrip-Version: Ntrip/2.0",
              "User-Agent: NTRIP " + Product.NAME + "/" + Product.VERSION,
              "Accept: */*",
              "Connection: close",
              "");
    }
  }

  @Test
  void aCasterThatTurnsDownVersionTwoIsAskedInVersionOne() throws IOException {
    DummyCaster.Script stream = streaming(DummyCaster.ICY, "plain");
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  if (client.request().contains("HTTP/1.1")) {
                    client.send("HTTP/1.0 400 Bad Request\r\n\r\n");
                  } else {
                    stream.answer(client);
                  }
                });
        RecordedLink link = new RecordedLink(caster.url("A"))) {
      link.awaitState(LinkState.UP);
      assertThat(link.states).containsExactly(LinkState.UP);
      assertThat(caster.clients).hasSize(2);
    }
  }

  @Test
  void aLongPasswordOfOddCharactersReachesTheCasterAndNoMessage() throws IOException {
    String password = "p@:#/%^+?\u00e4".repeat(10);
    String login = Base64.getEncoder().encodeToString(("me:" + password).getBytes(UTF_8));
    try (DummyCaster caster =
        DummyCaster.answering(client -> client.send("HTTP/1.1 401 not " + login + "\r\n\r\n"))) {
      String url =
          caster.url("A").replace("//", "//me:" + URLEncoder.encode(password, UTF_8) + "@");
      try (RecordedLink link = new RecordedLink(url)) {
        link.awaitState(LinkState.UNAUTHORIZED);
        assertThat(caster.clients.get(0).request())
            .contains("\r\nAuthorization: Basic " + login + "\r\n");
        assertThat(link.detail).isEqualTo("the caster refused the user name or password (401)");
      }
    }
  }

  @Test
  void aVirtualStationGetsGgaAfterTheAnswerAndAgainLater() throws IOException {
    List<String> sentences = new CopyOnWriteArrayList<>();
    byte[] capture = Alloy.bytes("plain");
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  client.send(DummyCaster.ICY);
                  sentences.add(client.readLine());
                  client.send(capture);
                  sentences.add(client.readLine());
                });
        RecordedLink link =
            new RecordedLink(SourceUrl.parse(caster.url("VRS")), new Gga(-35.5, 149.25, 600), 60)) {
      link.awaitState(LinkState.UP);
      RecordedLink.until(() -> sentences.size() == 2);
      assertThat(caster.clients).hasSize(1);
      assertThat(sentences)
          .doesNotHaveDuplicates()
          .allMatch(text -> text.matches("\\$GPGGA,.*,3530.00000,S,14915.00000,E,1,.*\r\n"));
    }
  }

  @Test
  void ggaMinutesNeverReadSixty() {
    assertThat(new Gga(47.99999999999, -8.5, 12.3456).sentence(Instant.ofEpochSecond(45_319)))
        .isEqualTo(
            "$GPGGA,123519.00,4800.00000,N,00830.00000,W,1,12,1.0,12.346,M,0.000,M,,*74\r\n");
  }

  @Test
  void aSilentSocketStallsAndSuggestsAPosition() throws IOException {
    try (DummyCaster caster = DummyCaster.answering(client -> client.send(DummyCaster.ICY));
        RecordedLink link = new RecordedLink(SourceUrl.parse(caster.url("A")), null, 0.2)) {
      link.awaitState(LinkState.STALLED);
      assertThat(link.detail).contains("no data", "a virtual station needs a position");
    }
  }

  @Test
  void aCasterThatAcceptsAndClosesIsTriedAgainButNotAtOnce() throws IOException {
    List<Long> arrivalsNanos = new CopyOnWriteArrayList<>();
    DummyCaster.Script stream = streaming(DummyCaster.ICY, "plain");
    try (DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  arrivalsNanos.add(System.nanoTime());
                  stream.answer(client);
                  client.hangUp();
                });
        RecordedLink link = new RecordedLink(caster.url("A"))) {
      RecordedLink.until(() -> arrivalsNanos.size() == 3);
      assertThat(link.states).startsWith(LinkState.UP, LinkState.CLOSED);
      assertThat(arrivalsNanos.get(1) - arrivalsNanos.get(0)).isGreaterThan(1_000_000_000);
      assertThat(arrivalsNanos.get(2) - arrivalsNanos.get(1))
          .as("a moment of valid data does not reset the back-off")
          .isGreaterThan(2_000_000_000);
    }
  }

  @Test
  @Tag("long")
  void aCasterThatNeverAnswersIsGivenUpAndTriedAgain() throws IOException {
    try (DummyCaster caster = DummyCaster.answering(client -> {});
        RecordedLink link = new RecordedLink(caster.url("A"))) {
      link.awaitState(LinkState.UNREACHABLE);
      assertThat(link.detail).endsWith("gave no answer in 20 s");
      RecordedLink.until(() -> caster.clients.size() == 2);
    }
  }
}
