package io.epochwatch.cli.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.config.Config;
import io.epochwatch.config.NotifySettings;
import io.epochwatch.ingest.ConfiguredStations;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that an edit of the configuration is applied to all roles or to none. */
class ConfigReloaderTest {
  @TempDir Path folder;

  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final List<Integer> appliedStationCounts = new ArrayList<>();
  private String refusal;
  private ConfigReloader reloader;

  @BeforeEach
  void start() throws IOException {
    Config config =
        Config.load(write("stations: ['ntrip://example.org/A']"), List.of(), null, null);
    reloader =
        new ConfigReloader(
            config, () -> config.reload(true), Long.MAX_VALUE, registry, why -> refusal = why);
    reloader.subscribe(edited -> () -> appliedStationCounts.add(edited.streams().size()));
    reloader.subscribe(edited -> NotifySettings.of(edited)::warnings);
  }

  @Test
  void anEditIsAppliedOnceItHasStoppedChangingAndMayLeaveNoStation() throws IOException {
    write("stations: []");
    poll(1);
    assertThat(appliedStationCounts).as("perhaps half written").isEmpty();

    poll(30);
    assertThat(appliedStationCounts).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "stations: [",
        "station: []",
        "notify: [{url: nowhere}]",
        "http: {token: 'a b'}",
        "kafka: {properties: {linger.ms: soon}}"
      })
  void aFaultyEditIsReportedUntilItIsMended(String faulty) throws IOException {
    write(faulty);
    poll(2);
    assertThat(appliedStationCounts).isEmpty();
    assertThat(refusal).isNotBlank().doesNotContain("defect");
    assertThat(registry.get("epochwatch.config.refused").gauge().value()).isOne();

    write("stations: ['ntrip://example.org/A', 'ntrip://example.org/B']");
    poll(2);
    assertThat(appliedStationCounts).containsExactly(2);
    assertThat(refusal).isNull();
    assertThat(registry.get("epochwatch.config.refused").gauge().value()).isZero();
  }

  @Test
  void anEditThatWaitsForItsSecretIsTriedAgain() throws IOException {
    write("notify: [{url-file: hook.txt}]");
    poll(2);
    assertThat(refusal).contains("line 1", "hook.txt");

    Files.writeString(folder.resolve("hook.txt"), "https://example.org/hook");
    poll(20);
    assertThat(refusal).isNull();
  }

  @Test
  void anEditOfTheCoordinatesFileIsAppliedAndAFaultyOneIsRefused() throws IOException {
    reloader.subscribe(edited -> new ConfiguredStations(edited)::config);
    Path file = Files.writeString(folder.resolve("surveyed.csv"), "station,receiver\nA,ONE");
    write("coordinates: surveyed.csv");
    poll(5);
    appliedStationCounts.clear();

    Files.writeString(file, "station,antenna_height\nA,high");
    poll(2);
    assertThat(refusal).contains("surveyed.csv, line 2");
    assertThat(appliedStationCounts).isEmpty();

    Files.writeString(file, "station,antenna_height\nA,1");
    poll(5);
    assertThat(refusal).isNull();
    assertThat(appliedStationCounts).hasSize(1);
  }

  private void poll(int times) {
    IntStream.range(0, times).forEach(unused -> reloader.poll());
  }

  private Path write(String yaml) throws IOException {
    return Files.writeString(folder.resolve("net.yaml"), yaml);
  }
}
