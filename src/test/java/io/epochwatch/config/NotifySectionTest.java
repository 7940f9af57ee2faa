package io.epochwatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.Credentials;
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

    assertThat(entries)
        .allMatch(
            entry -> endpoint(entry).address().toUri("chat.example.org").toString().equals(URL));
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
        .extracting(
            entry -> endpoint(entry).proxy() == null ? "none" : endpoint(entry).proxy().host())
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "https://ntfy.example.org/t?tpl=1&m={{.text}} | ntfy.example.org | /t | tpl=1&m=%7B%7B.text%7D%7D | |",
        "http://chat_1:8065/hooks/zürich | chat_1 | /hooks/z%C3%BCrich | \"\" | |",
        "HTTPS://me@example.org:p@s%2Fs+@Chat.example.org/a@b#c | chat.example.org | /a@b | \"\" | me@example.org | p@s/s+",
        "https://:tk_token@[::1]:8443 | [::1] | \"\" | \"\" | \"\" | tk_token"
      })
  void addressesAreTakenAsServicesDocumentThem(
      String url, String host, String path, String query, String user, String password)
      throws IOException {
    ServiceAddress address = endpoint(entries("notify: [{url: '" + url + "'}]").get(0)).address();

    assertThat(List.of(address.host(), address.path(), address.query()))
        .containsExactly(host, path, query);
    assertThat(address.login()).isEqualTo(user == null ? null : new Credentials(user, password));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "url: 'https://ntfy.example.org/topic' | ntfy",
        "url: 'https://ntfy.example.org/topic?template=yes&m={{.text}}' |",
        "url: 'https://example.org/bot12:AB-c/sendMessage?chat_id=1' | telegram",
        "url: 'https://example.org/api/webhooks/12/abc' | discord",
        "url: 'https://example.org/api/webhooks/12/abc', format: telegram | discord",
        "url: 'https://example.org/api/webhooks/12/abc', format: Discord |",
        "url: 'https://example.org/api/webhooks/12/abc/slack' |",
        "url: 'https://example.org/api/webhooks/12/abc/slack', format: discord | json",
        "url: 'https://example.org/services/T01/B02/abc', format: teams | json",
        "url: 'https://example.org/workflows/a1/triggers/manual/paths/invoke?sig=x' | teams",
        "url: 'https://example.org/workflows/a1/triggers/manual/paths/invoke', format: json |",
        "url: 'https://example.org/v1/spaces/AA/messages?key=k' | google-chat",
        "url: 'https://example.org/hooks/abc', format: google-chat |"
      })
  void anAddressThatBelongsToAnotherFormatGivesAWarning(String entry, String suggested)
      throws IOException {
    List<String> warnings = NotifySettings.of(yaml().load("notify: [{" + entry + "}]")).warnings();

    assertThat(warnings)
        .hasSize(suggested == null ? 0 : 1)
        .allMatch(warning -> warning.endsWith("set 'format: " + suggested + "'"))
        .noneMatch(warning -> warning.contains("example.org"));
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
        "{url: 'https://chat.example.org:99999/s3cret'} | port must be from 1 to 65535",
        "{url-env: 'https://chat.example.org/s3cret'} | variable named by url-env is not set",
        "{url-file: 'https://chat.example.org/s3cret'} | url-file names a file",
        "{url-env: HOOK, url: 'https://chat.example.org/s3cret'} | give only one of",
        "{url: 'https://me:s3/cret@example.org/'} | in a login, write / ? and #",
        "{url: 'https://chat_1/s3cret'} | a host name with an underscore",
        "{url: 'https://example.org/s3cret', format: telegram} | must end with /sendMessage?chat_id=ID",
        "{url: 'https://s3cret.example.org/', format: ntfy} | must end with /TOPIC",
        "{url-env: HOOK, format: sms} | or teams or google-chat",
        "{url-env: HOOK, to: a@example.org} | to is for e-mail",
        "{url: 'smtp://example.org', from: a@example.org} | the key to is missing",
        "{url: 'smtp://example.org', from: a@b, to: 'a@b, c@d'} | to must be an e-mail address, or a list",
        "{url: 'smtp://me:s3cret@example.org', from: a@b, to: a@b, tls: false} | without TLS",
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

  private static Endpoint endpoint(NotifyEntry entry) {
    return ((Destination.Webhook) entry.destination()).endpoint();
  }

  private Yaml yaml() {
    return new Yaml(folder, Map.of("HOOK", URL));
  }
}
