package io.epochwatch.cli.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidateCommandTest {
  private static final String STATIONS =
      """
      stations: ['ntrip://example.org/ROOF']
      casters: [{url: 'ntrip://example.org', prefix: eu-, mountpoints: ['*DEU0'], exclude: ['TEST*']}]
      """;

  @TempDir Path folder;

  @Test
  void aValidFileIsSummedUpAndNothingIsWritten() throws IOException {
    Cli cli =
        validate(
            STATIONS
                + """
                defaults: {nav: 'https://example.org/brdc.rnx.gz'}
                kafka: {servers: 'example.org:9092', data-dir: data}
                reports: {directory: reports}
                heartbeat: {url: 'https://example.org/push'}
                notify: [{url: 'https://example.org/hook'}]
                """);

    assertThat(cli.err()).isEmpty();
    assertThat(cli.status()).isZero();
    assertThat(cli.out())
        .contains("is valid: 1 station and what the patterns match on 1 caster, 1 notify entry, a");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("net.yaml", "junk.txt");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "notfy: [x] | did you mean 'notify'?",
        "notify: [{url-env: EPOCHWATCH_UNSET}] | EPOCHWATCH_UNSET is not set",
        "notify: [{url: 'https://example.org', ca-file: junk.txt}] | cannot read PEM certificates",
        "heartbeat: {url: example.org} | the address must be http://",
        "stations: [{source: 'ntrips://example.org/A', ca-file: junk.txt}] | cannot read PEM",
        "stations: [junk.txt] | junk.txt",
        "stations: [{source: 'ntrip://example.org/A', nav: absent.rnx}] | absent.rnx",
        "stations: [{source: 'ntrip://example.org/A', expect: {antena: X}}] | antena",
        "antex: junk.txt | junk.txt",
        "coordinates: junk.txt | junk.txt",
        "stations: [{source: 'ntrip://example.org/A', nav: junk.txt}] | junk.txt",
        "http: {token: 'two words'} | without spaces",
        "http: {public-url: 'https://me:pw@example.org'} | without a login",
        "kafka: {properties: {security.protocol: s3cret}} | the value of security.protocol",
        "reports: {directory: junk.txt/reports} | junk.txt is not a folder"
      })
  void aFaultEndsWithStatusTwo(String yaml, String cause) throws IOException {
    Cli cli = validate(yaml);

    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains(cause).doesNotContain("s3cret");
    assertThat(cli.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "roof, true",
    "R*, true",
    "ROOOF, false",
    "EU-WTZR00DEU0, true",
    "WTZR00DEU0, false",
    "eu-TEST00DEU0, false",
    "eu-W*, true",
    "*0, true",
    "*FRA0, false",
    "e?-*U?, true",
    "N*, false"
  })
  void aFilterThatCanMatchNoStationGivesAWarning(String filter, boolean canMatch)
      throws IOException {
    Cli cli =
        validate(STATIONS + "notify: [{url: 'https://example.org', stations: '" + filter + "'}]");

    assertThat(cli.status()).isZero();
    assertThat(cli.err().strip())
        .isEqualTo(
            canMatch ? "" : "epochwatch: warning: notify entry 1: no station matches " + filter);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "listen: '0.0.0.0:8101' | true",
        "listen: '[::]:8101' | true",
        "listen: '0.0.0.0:8101', token: abc | false",
        "listen: '[::1]:8101' | false",
        "listen: 8101 | false"
      })
  void listeningBeyondLoopbackWithoutATokenGivesAWarning(String keys, boolean warned)
      throws IOException {
    Cli cli = validate("http: {" + keys + "}");

    assertThat(cli.status()).isZero();
    assertThat(cli.err()).contains("it names no station");
    assertThat(cli.err().contains("has no token")).isEqualTo(warned);
  }

  private Cli validate(String yaml) throws IOException {
    Files.writeString(folder.resolve("junk.txt"), "nothing of use\n");
    return Cli.run("validate", "--config", Files.writeString(folder.resolve("net.yaml"), yaml));
  }
}
