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
  @Option(
      names = "--http",
      paramLabel = "[HOST:]PORT",
      description = "The address of the HTTP server. Default: 127.0.0.1:8101.")
  private @Nullable String listen;

  HttpSettings settings(HttpSection section) {
    return HttpSettings.of(
        listen == null ? section.listen() : listen,
        section.token() == null ? null : section.token().value());
  }
}
