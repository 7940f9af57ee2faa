package io.epochwatch.cli.monitor;

import io.epochwatch.config.HttpSection;
import io.epochwatch.serve.http.HttpSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The {@code --http} option: the address at which a long-running command serves its metrics, probes
 * and status page.
 */
final class HttpOption {
  /** The container image sets this, since a published port does not reach loopback. */
  private static final String DEFAULT_VARIABLE = "EPOCHWATCH_HTTP";

  @Option(
      names = "--http",
      paramLabel = "[HOST:]PORT",
      description =
          "The address of the HTTP server. Default: "
              + DEFAULT_VARIABLE
              + ", or else 127.0.0.1:8101.")
  private @Nullable String listen;

  HttpSettings settings(HttpSection section) {
    String chosen = listen == null ? section.listen() : listen;
    return HttpSettings.of(
        chosen == null ? System.getenv(DEFAULT_VARIABLE) : chosen,
        section.token() == null ? null : section.token().value());
  }

  /** The settings that the file alone gives. */
  static HttpSettings settingsOf(HttpSection section) {
    return new HttpOption().settings(section);
  }
}
