package io.epochwatch.config;

import io.epochwatch.download.NavigationSources;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The {@code ingest} section of the configuration file: the settings of the role that reads the
 * stations' streams and sends them to Kafka.
 *
 * @param group the Kafka consumer group. Ingesters of one group divide one list of stations among
 *     them
 * @param bufferBytes how much data may wait in memory while Kafka is unreachable
 * @param sourcetableRefresh how often mountpoint patterns are matched against the sourcetables
 *     again
 * @param navigationRefresh how often the files and addresses of {@code nav} are looked at again
 * @param navigationCache the folder for the files that {@code nav} fetches; null for the default
 */
public record IngestSection(
    String group,
    long bufferBytes,
    Duration sourcetableRefresh,
    Duration navigationRefresh,
    @Nullable Path navigationCache) {
  public static final IngestSection DEFAULT =
      new IngestSection(
          "epochwatch-ingest",
          128L << 20,
          Duration.ofMinutes(15),
          NavigationSources.DEFAULT_REFRESH,
          null);

  private static final long LEAST_BUFFER_BYTES = 1_000_000;

  static IngestSection read(YamlMapping section) {
    section.allow("group", "buffer", "sourcetable-refresh", "nav-refresh", "nav-cache");
    return new IngestSection(
        section.get("group", YamlValue::text, DEFAULT.group),
        section.get("buffer", IngestSection::buffer, DEFAULT.bufferBytes),
        section.get("sourcetable-refresh", YamlValue::duration, DEFAULT.sourcetableRefresh),
        section.get("nav-refresh", YamlValue::duration, DEFAULT.navigationRefresh),
        section.get("nav-cache", YamlValue::path));
  }

  private static long buffer(YamlValue value) {
    if (value.sizeBytes() < LEAST_BUFFER_BYTES) {
      throw value.expected("at least 1MB");
    }
    return value.sizeBytes();
  }
}
