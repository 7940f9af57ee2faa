package io.epochwatch.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.ntrip.Credentials;
import io.epochwatch.ntrip.HttpProxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests which proxy a source gets when the file, its caster and {@code --proxy} set one. */
class ProxyReaderTest {
  private static final String FILE =
      """
      proxy: {url: 'proxy.example.org:3128', user: me, password-env: PROXY_PASSWORD}
      casters:
        - {url: 'ntrip://a.example.org', mountpoints: [A, '*']}
        - {url: 'ntrip://b.example.org', mountpoints: [B], proxy: none}
      stations:
        - {source: 'ntrips://c.example.org/C', proxy: 'http://you:hunter3@other.example.org:8080/'}
      """;

  @TempDir Path folder;

  private static List<HttpProxy> proxies(Config config) {
    return config.streams().stream().map(stream -> stream.url().server().proxy()).toList();
  }

  @Test
  void theNearestProxyWinsAndNoneGoesDirectly() throws IOException {
    Config config = new Yaml(folder, Map.of("PROXY_PASSWORD", "hunter2")).load(FILE);

    HttpProxy outer = new HttpProxy("proxy.example.org", 3128, new Credentials("me", "hunter2"));
    assertThat(proxies(config))
        .containsExactly(
            outer,
            null,
            new HttpProxy("other.example.org", 8080, new Credentials("you", "hunter3")));
    assertThat(config.patterns().get(0).server().proxy()).isEqualTo(outer);
    assertThat(config.toString()).doesNotContain("hunter");
  }

  @Test
  void theFlagReplacesTheFilesDefaultAndServesTheCommandLinesSources() throws IOException {
    Path file = Files.writeString(folder.resolve("a.yaml"), FILE);
    Config config =
        Config.load(
            new Config.Origin(
                file,
                List.of("ntrip://d.example.org/D"),
                null,
                null,
                "me:hunter2@flag:1",
                List.of()),
            Map.of(),
            true);

    assertThat(proxies(config))
        .map(String::valueOf)
        .containsExactly(
            "the proxy flag:1", "null", "the proxy other.example.org:8080", "the proxy flag:1");
    assertThat(config.toString()).doesNotContain("hunter");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://me:hunter2@proxy",
        "http://me:hunter2@proxy/proxy.pac",
        "me:hunter2",
        "http://me:hunter2@proxy:99999"
      })
  void aBadAddressIsRefusedWithItsLineAndWithoutItsPassword(String address) {
    assertThat(new Yaml(folder, Map.of()).refusal("proxy: '" + address + "'"))
        .contains("line 1", "http://[user:password@]host[:port]")
        .doesNotContain("hunter2");
  }
}
