package io.epochwatch.serve.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.ntrip.Certificate;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.subethamail.smtp.auth.EasyAuthenticationHandlerFactory;
import org.subethamail.smtp.auth.LoginFailedException;
import org.subethamail.smtp.helper.SimpleMessageListener;
import org.subethamail.smtp.server.SMTPServer;

/** Sends e-mail to a real SMTP server, SubEtha, on loopback. */
class MailTest {
  private static final String LOGIN = "user: me@example.org, password: s3cret";
  private static final String TRUST = "ca-file: localhost.pem";

  @TempDir static Path folder;
  private static Certificate certificate;

  private final Map<String, byte[]> received = new ConcurrentHashMap<>();
  private SMTPServer server;

  @BeforeAll
  static void makeCertificate() throws Exception {
    certificate = Certificate.forName("localhost", folder);
  }

  @AfterEach
  void stop() {
    server.stop();
  }

  @ParameterizedTest
  @ValueSource(strings = {"smtp", "smtps"})
  void mailArrivesOverTlsWithALogin(String scheme) throws Exception {
    start(
        scheme.equals("smtp")
            ? withLogin().requireTLS().startTlsSocketFactory(certificate.context())
            : withLogin().serverSocketFactory(certificate.context()));

    Cli cli = test(scheme + "://localhost", "[ann@example.org, bob@example.org]", LOGIN, TRUST);

    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(received).containsOnlyKeys("ann@example.org", "bob@example.org");
    MimeMessage mail =
        new MimeMessage(null, new ByteArrayInputStream(received.get("ann@example.org")));
    assertThat(mail.getSubject()).isEqualTo("[test] A test from Epochwatch");
    assertThat(mail.getFrom()[0]).hasToString("Epochwatch <monitor@example.org>");
    assertThat(mail.getContent().toString()).contains("Notify entry Zürich gets all messages");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "smtp://localhost | user: me@example.org, password: wr0ng, ca-file: localhost.pem | refused the user name or password",
        "smtp://localhost | user: me@example.org, password: s3cret | certificate is not trusted",
        "smtp://127.0.0.1 | user: me@example.org, password: s3cret, ca-file: localhost.pem | is for another name",
        "smtp://localhost | ca-file: localhost.pem | (530); it may need a login",
        "smtps://localhost | ca-file: localhost.pem | the TLS handshake failed"
      })
  void aFailureNamesItsCause(String url, String keys, String cause) throws IOException {
    start(withLogin().requireTLS().startTlsSocketFactory(certificate.context()));

    Cli cli = test(url, "ann@example.org", keys);

    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains(cause).doesNotContain("s3cret", "wr0ng");
    assertThat(received).isEmpty();
  }

  @Test
  void aServerWithoutTlsIsUsedOnlyOnRequestAndOneDeadMailboxStopsNoOther() throws IOException {
    start(SMTPServer.port(0));
    String to = "[gone@example.org, ann@example.org]";

    assertThat(test("smtp://localhost", to, LOGIN).err()).contains("does not offer TLS");
    assertThat(test("smtp://localhost", "gone@example.org", "tls: false").err())
        .contains("refused the recipients");
    assertThat(received).isEmpty();
    assertThat(test("smtp://localhost", to, "tls: false").status()).isZero();
    assertThat(received).containsOnlyKeys("ann@example.org");
  }

  private static SMTPServer.Builder withLogin() {
    return SMTPServer.port(0)
        .requireAuth()
        .authenticationHandlerFactory(
            new EasyAuthenticationHandlerFactory(
                (user, password, context) -> {
                  if (!user.equals("me@example.org") || !password.equals("s3cret")) {
                    throw new LoginFailedException();
                  }
                }));
  }

  private void start(SMTPServer.Builder builder) {
    server =
        builder
            .bindAddress(InetAddress.getLoopbackAddress())
            .hostName("localhost")
            .simpleMessageListener(
                new SimpleMessageListener() {
                  @Override
                  public boolean accept(String from, String to) {
                    return !to.startsWith("gone");
                  }

                  @Override
                  public void deliver(String from, String to, InputStream data) throws IOException {
                    received.put(to, data.readAllBytes());
                  }
                })
            .build();
    server.start();
  }

  private Cli test(String url, String to, String... keys) throws IOException {
    String yaml =
        "notify: [{name: Zürich, url: '%s:%d', from: monitor@example.org, to: %s, %s}]"
            .formatted(url, server.getPortAllocated(), to, String.join(", ", keys));
    return Cli.run("notify", "--config", Files.writeString(folder.resolve("net.yaml"), yaml));
  }
}
