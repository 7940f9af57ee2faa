package io.epochwatch.cli.monitor;

import io.epochwatch.config.KafkaSection;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The {@code --data-dir} option: the folder for the embedded Kafka broker's data and the
 * processor's state.
 */
final class DataOption {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "The folder for the embedded broker's data and the processor's state. Default:"
              + " epochwatch-data.")
  private @Nullable Path directory;

  Path directory(KafkaSection section) {
    return directory != null
        ? directory
        : Objects.requireNonNullElse(section.dataDirectory(), Path.of("epochwatch-data"));
  }
}
