package io.epochwatch.kafka;

import java.util.Map;
import org.apache.kafka.clients.producer.Partitioner;
import org.jspecify.annotations.Nullable;

/** Kafka's own choice of a partition by key, blind to partitions that are added while it runs. */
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
