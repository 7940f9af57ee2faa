package io.epochwatch.ntrip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceUrlTest {
  @ParameterizedTest
  @CsvSource({
    "ntrip://caster.example.org/A,ntrip://caster.example.org:2101/A",
    "NTRIPS://me:secret@Caster.example.org/a/,ntrips://caster.example.org:443/a",
    "http://caster.example.org/A,ntrip://caster.example.org:80/A",
    "ntrip://[2001:db8::1]:2102/A%40B,ntrip://[2001:db8::1]:2102/A@B",
    "tcp://receiver.example.org:5018,tcp://receiver.example.org:5018"
  })
  void aUrlIsShownWithItsPortAndWithoutItsLogin(String given, String shown) {
    SourceUrl url = SourceUrl.parse(given);
    assertThat(url).hasToString(shown);
    assertThat(url.server().toString()).doesNotContain("secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a@b:c#d/e%25f^g+h", "a%40b%3Ac%23d%2Fe%25f%5Eg%2Bh"})
  void onlyThePercentSignOfAPasswordMustBeEncoded(String written) {
    assertThat(SourceUrl.parse("ntrip://me@example.org:" + written + "@example.org/A").server())
        .extracting(Server::credentials)
        .isEqualTo(new Credentials("me@example.org", "a@b:c#d/e%f^g+h"));
  }

  @ParameterizedTest
  @CsvSource({
    "ntrip://me:hunter2%@example.org/A,write it as %25",
    "ntrip://me:hunter2/A,no valid host",
    "ntrip://me:hunter2@example.org:99999/A,from 1 to 65535",
    "ftp://me:hunter2@example.org/A,unknown scheme ftp",
    "tcp://me:hunter2@example.org:1,no login",
    "tcp://example.org,write tcp://host:port",
    "me:hunter2@example.org/A,not a URL"
  })
  void aRefusalNamesTheCauseAndNotThePassword(String url, String cause) {
    assertThatThrownBy(() -> SourceUrl.parse(url))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }
}
