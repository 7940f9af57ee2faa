package io.epochwatch.kafka;

/**
 * The parts of Epochwatch that connect to Kafka. Each can log in as its own principal, with only
 * the ACLs that {@link RequiredAcl} lists for it.
 */
public enum Role {
  INGEST,
  PROCESS,
  SERVE,
  /**
   * The commands that connect to a running monitor: {@code tail}, {@code report} and {@code
   * accept}.
   */
  TOOLS,
  /** The command {@code settle}, and what {@code --settle} adds to a processor. */
  SETTLE
}
