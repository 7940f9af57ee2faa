package io.epochwatch.process;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/**
 * Tracks the offset that Kafka Streams has reached in each changelog that it is restoring, so that
 * a restore that makes no progress can be reported.
 */
final class RestoreProgress implements StateRestoreListener {
  private final Map<TopicPartition, Long> offsets = new ConcurrentHashMap<>();

  Map<TopicPartition, Long> offsets() {
    return Map.copyOf(offsets);
  }

  /** A restore that ends with its thread or its task is not always reported. */
  void clear() {
    offsets.clear();
  }

  @Override
  public void onRestoreStart(TopicPartition partition, String store, long first, long end) {
    offsets.put(partition, first);
  }

  @Override
  public void onBatchRestored(TopicPartition partition, String store, long reached, long records) {
    offsets.merge(partition, reached, Math::max);
  }

  @Override
  public void onRestoreEnd(TopicPartition partition, String store, long records) {
    offsets.remove(partition);
  }

  @Override
  public void onRestoreSuspended(TopicPartition partition, String store, long records) {
    offsets.remove(partition);
  }
}
