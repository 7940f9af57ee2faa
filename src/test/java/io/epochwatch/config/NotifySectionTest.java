package io.epochwatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the reading of the configuration's {@code notify} section, and that webhook addresses are
 * never printed.
 */
class NotifySectionTest {
  private static final String URL = "https://chat.example.org/hooks/s3cret";

  @TempDir Path folder;

  @Test
  void anAddressComesFromTheFileAVariableOrAFileOfItsOwnAndIsNeverPrinted() throws IOException {
    Files.writeString(folder.resolve("hook.txt"), URL + "\r\n");
    List<NotifyEntry> entries =
        entries(
            """
            notify:
              - url: %s
              - {url-env: HOOK, name: pager, severity: Critical}
              - {url-file: hook.txt, stations: [ROOF, 'de*']}
            """
                .formatted(URL));

    assertThat(entries).allMatch(entry -> entry.url().value().equals(URL));
    assertThat(entries).extracting(NotifyEntry::name).containsExactly("1", "pager", "3");
    assertThat(entries).extracting(NotifyEntry::id).doesNotHaveDuplicates();
    assertThat(entries.get(1).severity()).isEqualTo(Severity.CRITICAL);
    assertThat(List.of("ROOF", "DELF", "ROOF2").stream().filter(entries.get(2)::covers))
        .containsExactly("ROOF", "DELF");
    assertThat(entries.toString()).doesNotContain("s3cret", "chat.example");
  }

  @Test
  void anEntryKeepsItsMessagesWhenAnotherIsPutBeforeIt() throws IOException {
    assertThat(entries("notify: [{url: '%sb'}, {url: '%s'}]".formatted(URL, URL)).get(1).id())
        .isEqualTo(entries("notify: [{url: '%s'}]".formatted(URL)).get(0).id());
  }

  @Test
  void theFilesProxyServesAllButThisMachineAndEntriesWithTheirOwn() throws IOException {
    List<NotifyEntry> entries =
        entries(
            """
            proxy: common.example.org:3128
            notify:
              - url-env: HOOK
              - {url-env: HOOK, proxy: none}
              - {url-env: HOOK, proxy: 'own.example.org:3128'}
              - url: http://localhost:8065/hooks/x
            """);

    assertThat(entries)
        .extracting(entry -> entry.proxy() == null ? "none" : entry.proxy().host())
        .containsExactly("common.example.org", "none", "own.example.org", "none");
  }

  @Test
  void anAccentMayBeACharacterOfItsOwn() throws IOException {
    NotifyEntry entry =
        entries("notify: [{url-env: HOOK, name: Zu\u0308rich, stations: Zu\u0308*}]").get(0);

    assertThat(entry.name()).isEqualTo("Zürich");
    assertThat(entry.covers("Zürich")).isTrue();
  }

  @Test
  void aRoleThatSendsNothingNeedsNoAddress() throws IOException {
    Config config = yaml().load("notify: [{url-env: UNSET}]");
    assertThatThrownBy(config.notifications()::entries).hasMessageContaining("UNSET is not set");
  }

  @Test
  void anEditOfTheSectionIsNoticed() throws IOException {
    String text = "notify: [{url-env: HOOK, stations: [A, B]}]";
    NotifySection first = yaml().load(text).notifications();

    assertThat(first.isWrittenAs(yaml().load("\n" + text).notifications())).isTrue();
    assertThat(first.isWrittenAs(yaml().load(text.replace('B', 'C')).notifications())).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "https://chat.example.org/s3cret | write each entry of notify as '- url: ADDRESS'",
        "{url: chat.example.org/s3cret} | must be http://host/... or https://host/...",
        "{url: 'ftp://chat.example.org/s3cret'} | must be http://host",
        "{url: 'https://chat.example.org/s3cret x'} | with no spaces",
        "{url: 'https://chat.example.org:99999/s3cret'} | must be http://host",
        "{url-env: 'https://chat.example.org/s3cret'} | variable named by url-env is not set",
        "{url-file: 'https://chat.example.org/s3cret'} | url-file names a file",
        "{url-env: HOOK, url: 'https://chat.example.org/s3cret'} | give only one of",
        "{name: a} | the key url is missing",
        "{url-env: HOOK, name: 'https://chat.example.org/s3cret'} | name must be up to 60",
        "{url-env: HOOK, name: a}, {url-env: HOOK, name: a} | two entries of notify have this name",
        "{url-env: HOOK, severity: high} | severity must be info or warning or critical",
        "{url-env: HOOK, stations: []} | stations is empty",
        "{url-env: HOOK, stations: 'A, B'} | stations must be a list",
        "{url-env: HOOK, station: A} | did you mean 'stations'?"
      })
  void aMistakeIsNamedWithItsLineAndWithoutTheAddress(String entry, String cause) {
    assertThatThrownBy(() -> entries("\nnotify: [" + entry + "]"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("net.yaml", "2", cause)
        .hasMessageNotContaining("s3cret");
  }

  private List<NotifyEntry> entries(String text) throws IOException {
    return yaml().load(text).notifications().entries();
  }

  private Yaml yaml() {
    return new Yaml(folder, Map.of("HOOK", URL));
  }
}
