package io.epochwatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests each way to give a password or token, and that no error message shows one. */
class SecretReaderTest {
  private static final String PASSWORD = "hunter2@:#/%^".repeat(8);
  private static final String STATION =
      "stations:\n- source: ntrip://example.org/A\n  user: me\n  ";

  @TempDir Path folder;
  private Yaml yaml;

  @BeforeEach
  void makeFiles() throws IOException {
    yaml = new Yaml(folder, Map.of("CASTER_PASSWORD", PASSWORD));
    Files.writeString(folder.resolve("secret.txt"), "\ufeff" + PASSWORD + "\r\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "password: '%s'",
        "password: %s",
        "password-env: CASTER_PASSWORD",
        "password-file: secret.txt"
      })
  void aPasswordComesInlineFromTheEnvironmentOrFromAFile(String line) throws IOException {
    Config config = yaml.load(STATION + line.replace("%s", PASSWORD));
    assertThat(config.streams().get(0).url().server().credentials().password()).isEqualTo(PASSWORD);
    assertThat(config.toString()).doesNotContain("hunter2");
  }

  @Test
  void tokensAndKafkaPropertiesAreSecretsToo() throws IOException {
    Config config =
        yaml.load(
            """
            http: {token-file: secret.txt}
            kafka:
              properties:
                ssl.key.password: {env: CASTER_PASSWORD}
                sasl.jaas.config: hunter2
            """);
    assertThat(config.http().token().value()).isEqualTo(PASSWORD);
    assertThat(config.kafka().clientProperties()).containsEntry("ssl.key.password", PASSWORD);
    assertThat(config.toString()).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          password: @hunter2|single quotes
          password: %hunter2|single quotes
          password: *hunter2|needs quotes
          password: !hunter2|needs quotes
          password: &hunter2|is empty
          password: #hunter2|is empty
          password: 'hunter2|not closed
          password: "a\\hunter2"|backslash
          password: a: hunter2|not valid YAML
          password: [hunter2]|a single value
          password: {hunter2}|a single value
          password:hunter2|a space after the colon
          pasword: hunter2|did you mean 'password'
          password: ${hunter2}|use password-env
          password-env: hunter2|is not set
          password-env: UNSET_VARIABLE|UNSET_VARIABLE is not set
          password-file: absent.txt|absent.txt: no such file
          password: hunter2~  password-env: CASTER_PASSWORD|give only one of
          """)
  void aMistakeAroundAPasswordNeverShowsIt(String line, String cause) {
    assertThat(yaml.refusal(STATION + line.replace('~', '\n')))
        .matches("net.yaml, line [45]: .*")
        .contains(cause)
        .doesNotContain("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stations: ['me:hunter2@example.org/A']",
        "stations: ['ntrip:/me:hunter2@example.org/A']",
        "stations: ['ntrip://me:hunter2@']",
        "stations: [{source: 'ntrip://example.org/A', user: me, password: a,hunter2}]",
        "stations: [{source: 'ntrip://example.org/A', password: hunter2}]",
        "stations: [{source: ['ntrip://me:hunter2@example.org/A', net.yaml]}]",
        "casters: ['ntrip://me:hunter2@example.org']",
        "ntrip://me:hunter2@example.org/A: 1"
      })
  void aMistakeAroundAUrlNeverShowsItsLogin(String text) {
    assertThat(yaml.refusal(text)).startsWith("net.yaml, line 1").doesNotContain("hunter2");
  }

  @Test
  void theCommandLineNeverShowsALogin() {
    assertThatThrownBy(() -> Config.load(null, List.of("me:hunter2@example.org/A"), null, null))
        .hasMessageContaining("neither a file nor a URL")
        .hasMessageNotContaining("hunter2");
    Config config = Config.load(null, List.of("ntrip://me:hunter2@example.org/A"), null, null);
    assertThat(config.toString()).doesNotContain("hunter2");
  }

  @Test
  void aRoleWithoutSourcesNeedsNoCasterPassword() throws IOException {
    Path file = Files.writeString(folder.resolve("a.yaml"), STATION + "password-file: absent.txt");
    assertThat(Config.loadWithoutSources(file).hasSources()).isFalse();
  }
}
