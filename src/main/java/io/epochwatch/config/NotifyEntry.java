package io.epochwatch.config;

import io.epochwatch.ntrip.HttpProxy;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One receiver of notifications.
 *
 * @param name for logs and metrics: the configured one, or the entry's number from 1
 * @param id under which its messages are stored. It outlasts a change of the entries' order.
 * @param stations names and patterns; none stands for all stations and the pipeline
 * @param severity the mildest that it is told
 * @param proxy null for a direct connection
 * @param caFile PEM certificates to trust in place of the JVM's
 */
public record NotifyEntry(
    String name,
    String id,
    Secret url,
    List<String> stations,
    Severity severity,
    @Nullable HttpProxy proxy,
    @Nullable Path caFile) {

  public NotifyEntry {
    stations = List.copyOf(stations);
  }

  public boolean covers(String station) {
    return stations.isEmpty()
        || stations.stream().anyMatch(pattern -> MountpointPatterns.matches(pattern, station));
  }

  /** Whether it wants an alert of this severity about these stations, which may be none. */
  public boolean wants(Severity ofAlert, List<String> concerned) {
    return ofAlert.compareTo(severity) >= 0
        && (stations.isEmpty() || concerned.stream().anyMatch(this::covers));
  }
}
