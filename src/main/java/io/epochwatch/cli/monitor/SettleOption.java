package io.epochwatch.cli.monitor;

import picocli.CommandLine.Option;

/** Whether a processor may repair transactions on a cluster that is not the embedded one. */
final class SettleOption {
  @Option(
      names = "--settle",
      description =
          "Finish transactions that a broker leaves open, as 'epochwatch settle' does. Always on"
              + " for the embedded broker.")
  boolean wanted;
}
