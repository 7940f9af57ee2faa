package io.epochwatch.config;

import java.util.List;

/**
 * One entry of the configuration's {@code notify} list: a webhook or mailbox that receives
 * notifications, and the stations and severities that it wants.
 *
 * @param name for logs and metrics: the configured name, or the entry's number from 1
 * @param id the key under which its pending notifications are stored. It stays the same if the
 *     entries are reordered
 * @param stations names and patterns. An empty list means all stations, and also the alerts about
 *     the monitor itself
 * @param severity the lowest severity that is sent to it
 */
public record NotifyEntry(
    String name, String id, Destination destination, List<String> stations, Severity severity) {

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
