package io.epochwatch.cli.monitor;

import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.TopicFollower;
import io.epochwatch.kafka.monitoring.ClusterMonitor;
import io.epochwatch.kafka.monitoring.StalledPartition;
import io.epochwatch.serve.network.PipelineProgress;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reports the pipeline's progress from the Kafka clients that {@link Roles} starts. It exists
 * before those clients do, because the HTTP port opens first. Until they have started, it reports
 * that nothing has been read and that no lag or stall is known.
 */
final class KafkaProgress implements PipelineProgress {
  /** The Kafka clients of the serve role, and the consumer group of the station processors. */
  record ServeClients(
      ClusterMonitor cluster,
      TopicFollower statuses,
      TopicFollower incidents,
      TopicFollower history,
      TopicFollower historyDays,
      TopicFollower coordinates,
      TopicFollower silences,
      String processorGroup) {}

  private volatile @Nullable ClusterMonitor cluster;
  private volatile @Nullable ServeClients serve;

  void connected(ClusterMonitor monitor) {
    cluster = monitor;
  }

  void serving(ServeClients clients) {
    serve = clients;
  }

  @Override
  public boolean hasReadStatuses() {
    ServeClients clients = serve;
    return clients != null
        && clients.statuses().isCaughtUp()
        && clients.incidents().isCaughtUp()
        && clients.coordinates().isCaughtUp()
        && clients.silences().isCaughtUp();
  }

  @Override
  public boolean hasReadHistory() {
    ServeClients clients = serve;
    return clients != null && clients.history().isCaughtUp() && clients.historyDays().isCaughtUp();
  }

  @Override
  public boolean isNetworkStageStalled() {
    ServeClients clients = serve;
    return clients != null && clients.cluster().isStalled(StreamsApplication.NETWORK);
  }

  @Override
  public Map<String, Long> lagRecordsByGroup() {
    ServeClients clients = serve;
    return clients == null ? Map.of() : clients.cluster().lag();
  }

  @Override
  public long processorLagRecords() {
    ServeClients clients = serve;
    return clients == null ? 0 : clients.cluster().lag().getOrDefault(clients.processorGroup(), 0L);
  }

  @Override
  public List<String> stalledPartitions() {
    ClusterMonitor monitor = cluster;
    return monitor == null
        ? List.of()
        : monitor.stalls().stream().map(StalledPartition::describe).toList();
  }
}
