package io.epochwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
  /** A proxy may be written without its scheme, and not every command takes one. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "serve --proxy http://me:hunter2@proxy:3128",
        "serve --proxy me:hunter2@proxy:3128",
        "serve --proxy=me:hunter2@proxy:3128",
        "serve --proxy me@example.org:hunter2@proxy:3128"
      })
  void aCommandLineIsQuotedBackWithoutItsPassword(String line) {
    assertThat(Cli.run((Object[]) line.split(" ", -1)).err())
        .contains("--proxy", "***@proxy:3128")
        .doesNotContain("hunter2");
  }
}
