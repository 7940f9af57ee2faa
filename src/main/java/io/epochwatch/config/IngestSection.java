package io.epochwatch.config;

import java.time.Duration;

/**
 * The {@code ingest} section.
 *
 * @param group ingesters of one consumer group share one list of stations
 * @param bufferBytes what may wait in memory while Kafka is away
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
