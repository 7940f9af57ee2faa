package io.epochwatch.serve.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.failure.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpSettingsTest {
  @ParameterizedTest
  @CsvSource({
    ",127.0.0.1:8101",
    "9000,127.0.0.1:9000",
    "0.0.0.0:80,0.0.0.0:80",
    "[::1]:8101,[::1]:8101"
  })
  void theHostIsLoopbackUnlessOneIsGiven(String listen, String address) {
    assertThat(HttpSettings.of(listen, "hidden")).hasToString(address);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "host", "65536", "-1", "http://host:80"})
  void aBadAddressIsRefusedWithAnExample(String listen) {
    assertThatThrownBy(() -> HttpSettings.of(listen, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("expected [HOST:]PORT");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "two words", "clé"})
  void aTokenThatNoHeaderCanCarryIsRefusedWithoutBeingShown(String token) {
    assertThatThrownBy(() -> HttpSettings.of("0", token))
        .hasMessage("the HTTP token must be printable ASCII without spaces");
  }
}
