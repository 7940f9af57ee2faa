package io.epochwatch.download;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.Credentials;
import io.epochwatch.ntrip.HttpProxy;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests addresses with placeholders, and downloads from servers on loopback that misbehave. */
class DownloaderTest {
  private static final LocalDate DAY = LocalDate.of(2024, 2, 4);
  private static final byte[] FILE = {1, 2, 3};

  private static byte[] get(DatedAddress address, Duration limit) throws Exception {
    return new Downloader(address, limit).get(address.on(DAY), Downloader.Version.NONE).bytes();
  }

  private static byte[] get(String url) throws Exception {
    return get(DatedAddress.parse(url, null), Downloader.TIME_LIMIT);
  }

  @Test
  void placeholdersAreFilledAndSecretsAreNotShown() {
    DatedAddress address =
        DatedAddress.parse(
            "HTTPS://me:p@ss%2F@example.org/{YYYY}/{mm}{dd}/brdc{ddd}0.{yy}n/{wwww}{d}?key=k3y",
            null);

    assertThat(address.on(DAY))
        .hasToString("https://example.org/2024/0204/brdc0350.24n/23000?key=k3y");
    assertThat(address.on(DAY.minusDays(35)).getPath()).isEqualTo("/2023/1231/brdc3650.23n/22950");
    assertThat(address.login()).isEqualTo(new Credentials("me", "p@ss/"));
    assertThat(address.toString()).doesNotContain("p@ss", "k3y");
  }

  @ParameterizedTest
  @CsvSource({
    "ftp://me:s3cret@example.org/a, write the address as http",
    "https://me:s3cret/x@example.org/a, %2F",
    "https://example.org/a?mail=s3cret@example.com/b, %40",
    "https://me:s3cret@example.org/{year}, the placeholders are {yyyy}",
    "https://me:s3cret@example.org/%Y/%n, the placeholders are {yyyy}",
    "https://me:s3cret@example.org:port/a, host name or port",
    "me:s3cret@example.org/a, neither a file nor an address"
  })
  void aWrongAddressIsRefusedWithoutBeingQuoted(String address, String reason) {
    assertThatThrownBy(() -> NavigationSources.ofFlags(List.of(address), null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void redirectsAreFollowedAndTheLoginStaysWithItsServer() throws Exception {
    try (DataCentre first = new DataCentre();
        DataCentre mirror = new DataCentre()) {
      first.scripts.put("/a", DataCentre.redirect("b"));
      first.scripts.put("/b", DataCentre.redirect(mirror.url("/c")));
      first.scripts.put("/loop", DataCentre.redirect("/loop"));
      first.scripts.put("/disk", DataCentre.redirect("file:///nothing"));
      mirror.files.put("/c", FILE);

      assertThat(get(first.url("/a").replace("//", "//me:pw@"))).isEqualTo(FILE);
      assertThat(first.requests)
          .map(request -> request.headers().getFirst("Authorization"))
          .containsExactly("Basic bWU6cHc=", "Basic bWU6cHc=");
      assertThat(mirror.requests.get(0).headers()).doesNotContainKey("Authorization");
      assertThatThrownBy(() -> get(first.url("/loop"))).hasMessageContaining("more than 5 times");
      assertThatThrownBy(() -> get(first.url("/disk"))).hasMessageContaining("no HTTP address");
    }
  }

  @Test
  void aProxyGetsItsOwnLoginAndIsNotUsedForThisMachine() throws Exception {
    try (DataCentre proxy = new DataCentre();
        DataCentre server = new DataCentre()) {
      proxy.files.put("/a", FILE);
      HttpProxy through = HttpProxy.parse("me:pw@127.0.0.1:" + proxy.port());
      DatedAddress address = new DatedAddress(server.url("/a"), null, through, null);

      assertThat(get(address, Downloader.TIME_LIMIT)).isEqualTo(FILE);
      assertThat(proxy.requests.get(0).headers().getFirst("Proxy-Authorization"))
          .isEqualTo("Basic bWU6cHc=");
      assertThat(server.requests).isEmpty();
      assertThat(DatedAddress.parse(server.url("/a"), through).proxy()).isNull();
      assertThat(DatedAddress.parse("https://example.org/a", through).proxy()).isEqualTo(through);
    }
  }

  @Test
  void answersThatAreTooLargeTooSlowOrRefusedAreNamed() throws Exception {
    try (DataCentre server = new DataCentre()) {
      server.scripts.put("/huge", DataCentre.stalling(Downloader.MAX_BYTES + 1));
      server.scripts.put("/slow", DataCentre.stalling(100));
      server.scripts.put("/locked", DataCentre.status(401));
      server.scripts.put(
          "/endless",
          exchange -> {
            exchange.sendResponseHeaders(200, 0);
            for (int megabytes = 0; megabytes < 100; megabytes++) {
              exchange.getResponseBody().write(new byte[1 << 20]);
            }
          });

      assertThatThrownBy(() -> get(server.url("/huge"))).hasMessage(Downloader.TOO_LARGE);
      assertThatThrownBy(() -> get(server.url("/endless"))).hasMessage(Downloader.TOO_LARGE);
      assertThatThrownBy(
              () -> get(DatedAddress.parse(server.url("/slow"), null), Duration.ofMillis(200)))
          .hasMessageContaining("did not come within");
      assertThatThrownBy(() -> get(server.url("/locked")))
          .hasMessage("the server asks for a login (401)");
      assertThatThrownBy(() -> get(server.url("/none")))
          .hasMessage("the server has no such file (404)");
    }
  }
}
