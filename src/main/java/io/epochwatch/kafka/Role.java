package io.epochwatch.kafka;

/** Who uses Kafka. Each can have a principal of its own, with no more rights than it needs. */
public enum Role {
  INGEST,
  PROCESS,
  SERVE,
  /** The commands that visit a monitor: {@code tail}, {@code report} and {@code accept}. */
  TOOLS,
  /** The command {@code settle}, and what {@code --settle} adds to a processor. */
  SETTLE
}
