package io.epochwatch.kafka;

import java.util.Map;
import org.apache.kafka.clients.producer.Partitioner;
import org.jspecify.annotations.Nullable;

/**
 * A producer partitioner that hashes the key as Kafka's default does, but over a fixed number of
 * partitions. If someone adds partitions while an ingester runs, each station therefore stays in
 * the partition that has its state.
 */
public final class FixedCountPartitioner implements Partitioner {
  static final String COUNT = "epochwatch.partitions";

  private int count = 1;

  @Override
  public void configure(Map<String, ?> settings) {
    count = Integer.parseInt(String.valueOf(settings.get(COUNT)));
  }

  @Override
  public int partition(
      String topic,
      Object key,
      byte @Nullable [] keyBytes,
      Object value,
      byte[] valueBytes,
      org.apache.kafka.common.Cluster cluster) {
    int partitions = Math.min(count, cluster.partitionsForTopic(topic).size());
    return keyBytes == null ? 0 : Topics.partitionOf(keyBytes, partitions);
  }

  @Override
  public void close() {}
}
