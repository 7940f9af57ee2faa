package io.epochwatch.cli.monitor;

import picocli.CommandLine.Option;

/** Whether a processor may repair transactions on a cluster that is not the embedded one. */
final class SettleOption {
  @Option(
      names = "--settle",
      description =
          "Do what 'epochwatch settle' does whenever it is needed. Always on for the embedded broker.")
  boolean wanted;
}
