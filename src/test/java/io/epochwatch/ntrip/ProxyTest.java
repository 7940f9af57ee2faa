package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.station.LinkState;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks streams and sourcetables through tinyproxy, both where it allows tunnels to any port and
 * where it allows them only to port 443.
 */
class ProxyTest {
  private static final String ONLY_443 = "ConnectPort 443";
  private static final String VERSION_2 =
      "HTTP/1.1 200 OK\r\nNtrip-Version: Ntrip/2.0\r\nTransfer-Encoding: chunked\r\n\r\n";
  private static final byte[] STREAM = Simulated.bytes(Simulated.healthy(), 12);

  @TempDir Path folder;

  private static DummyCaster.Script answering(String head) {
    return client -> {
      if (client.mountpoint().isEmpty()) {
        client.send(DummyCaster.sourcetable("BEHIND"));
        client.hangUp();
        return;
      }
      client.send(head);
      boolean chunked = head.contains("chunked");
      client.send(chunked ? Integer.toHexString(STREAM.length) + "\r\n" : "");
      client.send(STREAM);
      client.send(chunked ? "\r\n" : "");
    };
  }

  private static RecordedLink through(String proxy, String url) {
    SourceUrl direct = SourceUrl.parse(url);
    return new RecordedLink(
        new SourceUrl(direct.server().through(HttpProxy.parse(proxy)), direct.mountpoint()),
        null,
        60);
  }

  private static void assertWhole(RecordedLink link) {
    RecordedLink.until(() -> link.epochs.size() == 12);
    assertThat(link.states).containsExactly(LinkState.UP);
    assertThat(link.bytes).hasValue(STREAM.length);
  }

  @ParameterizedTest
  @ValueSource(strings = {DummyCaster.ICY, DummyCaster.ICY + "\r\n", VERSION_2})
  void aTunnelCarriesEitherVersionAndShowsTheCasterNoProxyLogin(String head) throws IOException {
    try (Tinyproxy proxy = new Tinyproxy(folder, "");
        DummyCaster caster = DummyCaster.answering(answering(head));
        RecordedLink link = through(proxy.url(), caster.url("A"))) {
      assertWhole(link);
      assertThat(caster.clients.get(0).request())
          .startsWith("GET /A ")
          .doesNotContain("Proxy-", "Via:");
      RecordedLink.until(() -> proxy.log().contains("CONNECT 127.0.0.1:" + caster.port()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {DummyCaster.ICY + "\r\n", VERSION_2})
  void whereOnlyPort443HasTunnelsTheRequestIsPassedOn(String head) throws IOException {
    try (Tinyproxy proxy = new Tinyproxy(folder, ONLY_443);
        DummyCaster caster = DummyCaster.answering(answering(head));
        RecordedLink link = through(proxy.url(), caster.url("A").replace("//", "//me:pw@"))) {
      assertWhole(link);
      assertThat(caster.clients.get(0).request())
          .contains("Via:", "Authorization: Basic bWU6cHc=", "Ntrip-Version: Ntrip/2.0")
          .doesNotContain("Proxy-Authorization");
    }
  }

  @Test
  void anAnswerThatTheProxyCannotPassOnAsksForTheTunnel() throws IOException {
    try (Tinyproxy proxy = new Tinyproxy(folder, ONLY_443);
        DummyCaster caster =
            DummyCaster.answering(
                client -> {
                  // Tinyproxy reads the data as headers. Two line feeds that happen to be in it
                  // would end those, and the rest would get through.
                  client.send(DummyCaster.ICY);
                  client.send(
                      new String(STREAM, ISO_8859_1).replace('\n', ' ').getBytes(ISO_8859_1));
                  client.hangUp();
                });
        RecordedLink link = through(proxy.url(), caster.url("A"))) {
      RecordedLink.until(() -> !link.states.isEmpty());
      assertThat(link.detail).contains("allows no tunnel to 127.0.0.1:" + caster.port(), "NTRIP 1");
    }
  }

  @Test
  void withoutATunnelThePositionIsInTheRequestAndASilenceNamesTheProxy() throws IOException {
    try (Tinyproxy proxy = new Tinyproxy(folder, ONLY_443);
        DummyCaster caster = DummyCaster.answering(client -> client.send(VERSION_2))) {
      Server server = SourceUrl.parse(caster.url("")).server();
      SourceUrl url = new SourceUrl(server.through(HttpProxy.parse(proxy.url())), "VRS");
      try (RecordedLink link = new RecordedLink(url, new Gga(-35.5, 149.25, 600), 0.2)) {
        link.awaitState(LinkState.STALLED);
        assertThat(link.detail).contains("the proxy 127.0.0.1:" + proxy.port, "position (GGA)");
      }
      assertThat(caster.clients.get(0).request())
          .containsPattern("\r\nNtrip-GGA: \\$GPGGA,[^\r]*,3530.00000,S,14915.00000,E,[^\r]*\r\n");
    }
  }

  @Test
  void aRawPortGoesThroughATunnelOrNotAtAll() throws IOException {
    try (Tinyproxy open = new Tinyproxy(folder, "");
        Tinyproxy strict = new Tinyproxy(folder, ONLY_443);
        DummyCaster receiver = DummyCaster.raw(client -> client.send(STREAM));
        RecordedLink link = through(open.url(), "tcp://127.0.0.1:" + receiver.port());
        RecordedLink denied = through(strict.url(), "tcp://127.0.0.1:" + receiver.port())) {
      assertWhole(link);
      denied.awaitState(LinkState.UNREACHABLE);
      assertThat(denied.detail)
          .isEqualTo(
              "the proxy 127.0.0.1:%d allows no tunnel to 127.0.0.1:%d (403)",
              strict.port, receiver.port());
    }
  }

  @Test
  void tlsIsSpokenWithTheCasterAndCheckedAgainstItsName() throws Exception {
    Certificate certificate = Certificate.forName("localhost", folder);
    try (Tinyproxy proxy = new Tinyproxy(folder, "");
        DummyCaster caster = DummyCaster.secure(certificate, answering(VERSION_2))) {
      Function<String, RecordedLink> as =
          host ->
              new RecordedLink(
                  new SourceUrl(
                      new Server(
                          Server.Scheme.NTRIPS,
                          host,
                          caster.port(),
                          null,
                          Server.Version.AUTO,
                          certificate.pem(),
                          HttpProxy.parse(proxy.url())),
                      "A"),
                  null,
                  60);
      try (RecordedLink right = as.apply("localhost");
          RecordedLink wrong = as.apply("127.0.0.1")) {
        assertWhole(right);
        wrong.awaitState(LinkState.TLS_FAILED);
      }
      Cli table =
          Cli.run(
              "sourcetable",
              "ntrips://localhost:" + caster.port(),
              "--ca-file",
              certificate.pem(),
              "--proxy",
              proxy.url());
      assertThat(table.out()).contains("BEHIND");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ONLY_443})
  void aSourcetableComesEitherWay(String rules) throws IOException {
    try (Tinyproxy proxy = new Tinyproxy(folder, rules);
        DummyCaster caster = DummyCaster.answering(answering(VERSION_2))) {
      assertThat(Cli.run("sourcetable", caster.url(""), "--proxy", proxy.url()).out())
          .contains("BEHIND");
      RecordedLink.until(() -> proxy.log().contains("127.0.0.1:" + caster.port()));
    }
  }

  @Test
  void eachFailureNamesWhoFailedAndNoPassword() throws IOException {
    try (Tinyproxy proxy = new Tinyproxy(folder, "");
        Socket dead = DummyCaster.deadPort();
        DummyCaster caster =
            DummyCaster.answering(client -> client.send("HTTP/1.1 401 No\r\n\r\n"));
        DummyCaster other =
            DummyCaster.answering(
                client -> client.send("SSH-2.0-" + Tinyproxy.PASSWORD + "\r\n"))) {
      String name = "the proxy 127.0.0.1:" + proxy.port;
      String nowhere = "127.0.0.1:" + dead.getLocalPort();
      String url = caster.url("");

      assertThat(refusal(url, "127.0.0.1:" + proxy.port))
          .contains(name + " asks for a user name and password (407)");
      assertThat(refusal(url, proxy.url().replace("@", "2@")))
          .contains(name + " refused the user name or password");
      assertThat(refusal(url, proxy.url())).contains("the caster asks for a user name");
      assertThat(refusal("ntrip://" + nowhere, proxy.url()))
          .contains(name + " cannot connect to " + nowhere);
      assertThat(refusal(url, "me:" + Tinyproxy.PASSWORD + "@" + nowhere))
          .contains("cannot connect to the proxy " + nowhere);
      assertThat(refusal(url, "127.0.0.1:" + other.port())).contains("does not answer in HTTP");
      assertThat(refusal(url, proxy.url().replace("http", "socks5")))
          .contains("--proxy: only plain HTTP");
      assertThat(refusal(url, proxy.url().replace("@", "%@"))).contains("%25");
    }
  }

  private static String refusal(String caster, String proxy) {
    Cli run = Cli.run("sourcetable", caster, "--proxy", proxy);
    assertThat(run.status()).isNotZero();
    assertThat(run.err()).hasLineCount(1).doesNotContain(Tinyproxy.PASSWORD);
    return run.err();
  }
}
