package io.epochwatch.cli.option;

import io.epochwatch.failure.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The {@code --kafka-port} option: the loopback port on which the embedded Kafka broker listens,
 * and at which the tools look for it.
 */
public final class KafkaPortOption {
  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The embedded broker's port on loopback. Default: 9192.")
  private @Nullable Integer port;

  public @Nullable Integer port() {
    if (port != null && (port < 0 || port > 65_535)) {
      throw new BadInputException("--kafka-port must be from 0 to 65535");
    }
    return port;
  }
}
