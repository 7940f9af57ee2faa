package io.epochwatch.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.station.Limit;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks that docs/reference/configuration.md matches the code: its example loads, and it lists
 * every key and the default of every limit.
 */
class ManualTest {
  @TempDir Path folder;
  private String manual;
  private Yaml yaml;

  @BeforeEach
  void readManual() throws IOException {
    manual = Files.readString(Path.of("docs/reference/configuration.md"));
    yaml = new Yaml(folder, Map.of("EUREF_PASSWORD", "a", "EPOCHWATCH_TOKEN", "b"));
  }

  @Test
  void theFullExampleLoads() throws IOException {
    for (String name : List.of("secrets/vrs.txt", "secrets/jaas.txt", "captures/tower.rtcm3")) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), "content");
    }
    Config config = yaml.load(manual.split("```(yaml)?", 3)[1]);

    assertThat(config.streams())
        .extracting(StreamSource::station)
        .containsExactly("Frankfurt", "TLSE00FRA0", "vrs-NEAREST", "ROOF", "Tower");
    assertThat(config.patterns()).hasSize(1);
    assertThat(config.files().get(0).options().speed()).isEqualTo(10);
    assertThat(config.ingest().bufferBytes()).isEqualTo(256 << 20);
    assertThat(config.kafka().retention()).isEqualTo(Duration.ofDays(7));
    assertThat(config.notifications().entries()).hasSize(1);
    assertThat(config.reports().directory()).isEqualTo(folder.resolve("reports"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s",
        "casters: [%s]",
        "casters: [{url: 'ntrip://example.org', stations: [%s]}]",
        "stations: [%s]",
        "defaults: %s",
        "defaults: {limits: %s}",
        "ingest: %s",
        "kafka: %s",
        "http: %s",
        "notify: [%s]",
        "reports: %s"
      })
  void everyKeyIsDescribed(String section) {
    String refusal = yaml.refusal(section.replace("%s", "{qqqqqqqq: 1}"));
    String keys = refusal.split("the keys here are ", 2)[1];
    assertThat(keys.split(", ", -1)).allMatch(key -> manual.contains("`" + key + "`"));
  }

  @Test
  void everyLimitIsListedWithItsDefault() {
    for (Limit limit : Limit.values()) {
      String value = BigDecimal.valueOf(limit.defaultValue()).stripTrailingZeros().toPlainString();
      assertThat(manual).contains("| `" + limit.key() + "` | " + value + " |");
    }
  }
}
