package io.epochwatch.cli.monitor;

import picocli.CommandLine.Option;

/**
 * The {@code --settle} option, which lets a processor finish hanging transactions on an external
 * Kafka cluster. On the embedded broker it always does.
 */
final class SettleOption {
  @Option(
      names = "--settle",
      description =
          "Finish hanging Kafka transactions, as 'epochwatch settle' does. Always on"
              + " for the embedded broker. On another cluster it needs an administrator's rights.")
  boolean wanted;
}
