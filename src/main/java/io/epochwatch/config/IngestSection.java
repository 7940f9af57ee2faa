package io.epochwatch.config;

import java.time.Duration;

/**
 * The {@code ingest} section of the configuration file: the settings of the role that reads the
 * stations' streams and sends them to Kafka.
 *
 * @param group the Kafka consumer group. Ingesters of one group divide one list of stations among
 *     them
 * @param bufferBytes how much data may wait in memory while Kafka is unreachable
 * @param sourcetableRefresh how often mountpoint patterns are matched against the sourcetables
 *     again
 */
public record IngestSection(String group, long bufferBytes, Duration sourcetableRefresh) {
  public static final IngestSection DEFAULT =
      new IngestSection("epochwatch-ingest", 128L << 20, Duration.ofMinutes(15));

  private static final long LEAST_BUFFER_BYTES = 1_000_000;

  static IngestSection read(YamlMapping section) {
    section.allow("group", "buffer", "sourcetable-refresh");
    return new IngestSection(
        section.get("group", YamlValue::text, DEFAULT.group),
        section.get("buffer", IngestSection::buffer, DEFAULT.bufferBytes),
        section.get("sourcetable-refresh", YamlValue::duration, DEFAULT.sourcetableRefresh));
  }

  private static long buffer(YamlValue value) {
    if (value.sizeBytes() < LEAST_BUFFER_BYTES) {
      throw value.expected("at least 1MB");
    }
    return value.sizeBytes();
  }
}
