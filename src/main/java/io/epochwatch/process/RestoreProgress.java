package io.epochwatch.process;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** How far Kafka Streams has got in each changelog that it is restoring. */
final class RestoreProgress implements StateRestoreListener {
  private final Map<TopicPartition, Long> places = new ConcurrentHashMap<>();

  Map<TopicPartition, Long> places() {
    return Map.copyOf(places);
  }

  /** A restore that ends with its thread or its task is not always reported. */
  void clear() {
    places.clear();
  }

  @Override
  public void onRestoreStart(TopicPartition partition, String store, long first, long end) {
    places.put(partition, first);
  }

  @Override
  public void onBatchRestored(TopicPartition partition, String store, long reached, long records) {
    places.merge(partition, reached, Math::max);
  }

  @Override
  public void onRestoreEnd(TopicPartition partition, String store, long records) {
    places.remove(partition);
  }

  @Override
  public void onRestoreSuspended(TopicPartition partition, String store, long records) {
    places.remove(partition);
  }
}
