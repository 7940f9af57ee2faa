package io.epochwatch.ntrip;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.station.LinkState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks NTRIP over TLS: trusted and untrusted certificates, host names, and plain ports. */
class TlsTest {
  @TempDir static Path folder;
  private static Certificate localhost;

  @BeforeAll
  static void makeCertificate() throws Exception {
    localhost = Certificate.forName("localhost", folder);
  }

  private static DummyCaster caster() throws IOException {
    byte[] capture = Alloy.bytes("chunked");
    return DummyCaster.secure(
        localhost,
        client -> {
          if (client.mountpoint().isEmpty()) {
            client.send(DummyCaster.sourcetable("SAFE"));
          } else {
            client.send("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n");
            client.send(capture);
          }
        });
  }

  private static RecordedLink watch(String host, DummyCaster caster, @Nullable Path caFile) {
    Credentials login = new Credentials("me", "secret");
    Server server =
        new Server(Server.Scheme.NTRIPS, host, caster.port(), login, Server.Version.AUTO, caFile);
    return new RecordedLink(new SourceUrl(server, "A"), null, 60);
  }

  @Test
  void aCasterWithTheNamedAuthorityStreamsAndIsToldItsName() throws IOException {
    try (DummyCaster caster = caster();
        RecordedLink link = watch("localhost", caster, localhost.pem())) {
      link.awaitState(LinkState.UP);
      SSLSocket socket = (SSLSocket) caster.clients.get(0).socket();
      assertThat(((ExtendedSSLSession) socket.getSession()).getRequestedServerNames())
          .containsExactly(new SNIHostName("localhost"));
    }
  }

  @Test
  void aWrongNameFailsBeforeTheLoginIsSent() throws IOException {
    try (DummyCaster caster = caster();
        RecordedLink link = watch("127.0.0.1", caster, localhost.pem())) {
      link.awaitState(LinkState.TLS_FAILED);
      assertThat(link.detail).contains("No subject alternative names matching");
      assertThat(caster.clients).isEmpty();
    }
  }

  @Test
  void anUnknownAuthorityFailsBeforeTheLoginIsSent() throws IOException {
    try (DummyCaster caster = caster();
        RecordedLink link = watch("localhost", caster, null)) {
      link.awaitState(LinkState.TLS_FAILED);
      assertThat(link.detail).contains("no trusted authority");
      assertThat(caster.clients).isEmpty();
    }
  }

  @Test
  void aCaFileWithoutCertificatesIsNamed() throws IOException {
    Path notPem = Files.writeString(folder.resolve("notes.txt"), "no certificate");
    try (DummyCaster caster = caster();
        RecordedLink link = watch("localhost", caster, notPem)) {
      link.awaitState(LinkState.TLS_FAILED);
      assertThat(link.detail).isEqualTo("cannot read PEM certificates from " + notPem);
    }
  }

  @Test
  void aPlainPortIsToldFromATlsOne() throws IOException {
    try (DummyCaster plain = DummyCaster.raw(client -> client.send("HTTP/1.0 400 Bad\r\n\r\n"));
        RecordedLink link = watch("127.0.0.1", plain, localhost.pem())) {
      link.awaitState(LinkState.TLS_FAILED);
      assertThat(link.detail).contains("does not speak TLS");
    }
  }

  @Test
  void theSourcetableCommandTakesACaFile() throws IOException {
    try (DummyCaster caster = caster()) {
      String url = "ntrips://localhost:" + caster.port();
      assertThat(Cli.run("sourcetable", url, "--ca-file", localhost.pem()).out()).contains("SAFE");
    }
  }
}
