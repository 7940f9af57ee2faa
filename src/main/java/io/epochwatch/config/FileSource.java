package io.epochwatch.config;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A configured source of data that the ingester reads from disk: files or folders of RTCM captures
 * or RINEX observations.
 *
 * @param station the name of the one station that they hold, or null to name each after its files
 */
public record FileSource(@Nullable String station, List<Path> paths, StationOptions options) {}
