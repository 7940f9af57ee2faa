package io.epochwatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.ntrip.Answer;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.station.Limit;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the loading of configuration files: which setting wins, encodings, mountpoint patterns,
 * size limits and error messages.
 */
class ConfigTest {
  private static final String NETWORK =
      """
      # Réseau
      defaults:
        elevation-mask-degrees: 10
        limits: {latency-seconds: 3, cn0-drop-db: 6}
      casters:
        - url: ntrip://caster.example.org
          name: Göteborg
          stall-seconds: 60
          limits: {latency-seconds: 4}
          mountpoints: [0123, NO]
          stations:
            - mountpoint: NO
              name: Oslo
              elevation-mask-degrees: 15
      stations:
        - tcp://receiver.example.org:5018
      """;

  @TempDir Path folder;
  private Yaml yaml;

  @BeforeEach
  void makeFiles() {
    yaml = new Yaml(folder, Map.of());
  }

  private static StreamSource station(Config config, String name) {
    return config.streams().stream().filter(s -> s.station().equals(name)).findAny().orElseThrow();
  }

  @Test
  void theMostSpecificSettingWinsAndNamesStayText() throws IOException {
    Config config = yaml.load(NETWORK);
    assertThat(config.streams())
        .extracting(StreamSource::station)
        .containsExactlyInAnyOrder("0123", "Oslo", "receiver.example.org_5018");
    StationOptions oslo = station(config, "Oslo").options();
    assertThat(oslo.settings().elevationMaskDegrees()).isEqualTo(15);
    assertThat(oslo.stallSeconds()).isEqualTo(60);
    assertThat(oslo.settings().limits())
        .isEqualTo(Map.of(Limit.LATENCY_SECONDS, 4.0, Limit.CN0_DROP_DB, 6.0));
    assertThat(station(config, "0123").options().settings().elevationMaskDegrees()).isEqualTo(10);
    assertThat(station(config, "receiver.example.org_5018").options().stallSeconds()).isEqualTo(30);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16LE,false", "UTF-16BE,true", "UTF-32LE,true"})
  void aFileAsWindowsSavesItMeansTheSame(String charset, boolean marked) throws IOException {
    String text = (marked ? "\ufeff" : "") + NETWORK.replace("\n", " \t\r\n\r\n");
    assertThat(yaml.load(text.getBytes(Charset.forName(charset)))).isEqualTo(yaml.load(NETWORK));
  }

  @Test
  void aCodePageIsRefusedWhereItMatters() {
    assertThatThrownBy(() -> yaml.load(NETWORK.getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageEndingWith("line 7: the text is not UTF-8; save the file as UTF-8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          http: {}~station: [a]|2|unknown key 'station' in the file; did you mean 'stations'?
          defaults:~  stall_seconds: 5|2|did you mean 'stall-seconds'?
          defaults:~  limits:~    zzz: 1|3|unknown key 'zzz' in limits; the keys here are outage-
          kafka:~  port: 1~  port: 2|3|the key 'port' is given twice
          kafka:~  retention: 7|2|a time with its unit
          ingest:~  buffer: 1kB|2|at least 1MB
          http:~  listen: 70000|2|[HOST:]PORT
          defaults:~  elevation-mask-degrees: 7,5|2|a decimal point and no comma
          defaults:~  date: 01/02/2024|2|YYYY-MM-DD
          defaults:~  gga: true|2|gga needs a position
          defaults:~  position: {x: 4000, y: 600, z: 4900}|2|on the Earth's surface
          defaults:~  position: {latitude: 50, longitude: 8}|2|the key height is missing
          leap-seconds: [2030-06-30]|1|the day after the leap second
          casters:~- url: ntrip://example.org|2|no mountpoints and no stations
          casters:~- url: ntrip://example.org/A|2|with no mountpoint
          casters:~- url: ntrip://example.org~  mountpoints: *DEU0|3|needs quotes
          stations:~- ntrip://a.example/A~- ntrip://b.example/A|3|A is already used (net.yaml, line 2)
          stations:~- ntrip://example.org|2|names no mountpoint
          stations:~- absent.rtcm3|2|absent.rtcm3: no such file
          stations:~- {source: 'ntrip://example.org/A', ca-file: net.yaml}|2|ntrips://
          stations:~- {source: 'ntrip://example.org/A', name: ../a}|2|letter or digit first
          stations:~- {source: 'ntrip://example.org/A*', name: a}|2|cannot share one name
          stations:~- {source: 'ntrip://example.org/A', nav: absent.rnx}|2|absent.rnx: no such file
          http:~\tlisten: 1|2|use spaces, not tabs
          http: {}~---~http: {}|2|a second document
          kafka:~  port:\u00a01~  partitions: 1|2|a no-break space
          http: !!java.io.File x|1|
          """)
  void aMistakeIsRefusedWithItsLine(String text, int line, @Nullable String cause) {
    assertThat(yaml.refusal(text.replace('~', '\n')))
        .startsWith("net.yaml, line " + line + ": ")
        .contains(cause == null ? "" : cause)
        .hasLineCount(1);
  }

  @Test
  void aFilePastALimitIsRefused() {
    assertThat(yaml.refusal("# note\n".repeat(700_000))).contains("limit of 4096 KiB");
    assertThat(yaml.refusal("a: " + "b".repeat(70_000))).contains("over 65536 characters");
    assertThat(yaml.refusal("a: " + "[".repeat(30_000))).contains("deeper than 16");
    assertThat(yaml.refusal("stations: &a [*a]")).contains("deeper than 16");
    assertThat(yaml.refusal("# nothing")).contains("the file is empty");
    StringBuilder laughs = new StringBuilder("a0: &a0 [x]\n");
    for (int i = 1; i < 12; i++) {
      laughs.append("a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(9) + "]\n");
    }
    assertThat(yaml.refusal(laughs.toString())).contains("over 1000000 values");
  }

  @Test
  void thousandsOfStationsMayShareAnAnchor() throws IOException {
    StringBuilder text = new StringBuilder("defaults: &usual {stall-seconds: 9}\nstations:\n");
    for (int i = 0; i < 3_000; i++) {
      text.append("- {<<: *usual, source: 'ntrip://example.org/M" + i + "'}\n");
    }
    assertThat(yaml.load(text.toString()).streams()).hasSize(3_000);
  }

  @Test
  void aPositionIsReportedAsGgaUnlessThatIsTurnedOff() throws IOException {
    Config config =
        yaml.load(
            """
            casters:
              - url: ntrip://example.org
                position: {latitude: -35.5, longitude: 149.25, height: 600}
                stations: [{mountpoint: A}, {mountpoint: B, gga: false}]
            """);
    assertThat(station(config, "A").options().gga().latitudeDegrees())
        .isCloseTo(-35.5, within(1e-9));
    assertThat(station(config, "B").options().gga()).isNull();
  }

  @Test
  void aCastersChoiceAgainstGgaHoldsForItsStations() throws IOException {
    Config config =
        yaml.load(
            """
            casters:
              - url: ntrip://example.org
                gga: false
                stations:
                  - {mountpoint: A, position: {latitude: 1, longitude: 2, height: 3}}
                  - {mountpoint: B, position: {latitude: 1, longitude: 2, height: 3}, gga: true}
            """);
    assertThat(station(config, "A").options().gga()).isNull();
    assertThat(station(config, "B").options().gga()).isNotNull();
  }

  @Test
  void patternsPickStationsButNotOtherFormatsOrVirtualOnes() throws IOException {
    Config config =
        yaml.load(
            """
            casters:
              - url: ntrip://example.org
                mountpoints: ['*deu?']
                exclude: ['TEST*']
                prefix: bkg-
            """);
    String rows =
        """
        SOURCETABLE 200 OK

        STR;FFMJ00DEU0;;RTCM 3.3
        STR;FFMJ00DEU0;;RTCM 3.3
        STR;VAGUE0DEU1
        STR;TEST00DEU0;;RTCM 3.3
        STR;OLD000DEU0;;RTCM 2.3
        STR;RAW000DEU0;;SBF
        STR;VRS000DEU0;;RTCM 3.2;;2;GPS;;DEU;50;8;1
        STR;<b>DEU0;;RTCM 3.3
        STR;TLSE00FRA0;;RTCM 3.3
        ENDSOURCETABLE
        """;
    Sourcetable table =
        Answer.toSourcetableRequest(rows.getBytes(StandardCharsets.UTF_8), 100).sourcetable();
    assertThat(config.patterns().get(0).select(table))
        .extracting(StreamSource::station)
        .containsExactly("bkg-FFMJ00DEU0", "bkg-VAGUE0DEU1");
  }

  @Test
  void matchingAPatternOfManyStarsTerminates() {
    assertThat(MountpointPatterns.matches("*a".repeat(50) + "b", "a".repeat(5_000))).isFalse();
    assertThat(MountpointPatterns.matches("a*b*", "aXbYb")).isTrue();
    assertThat(MountpointPatterns.matches("a?", "a")).isFalse();
  }
}
