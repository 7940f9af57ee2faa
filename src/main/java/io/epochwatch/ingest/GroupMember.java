package io.epochwatch.ingest;

import io.epochwatch.kafka.ConsumerLoop;
import io.epochwatch.kafka.IngesterFence;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * An ingester's place in its consumer group. The group deals out the partitions of the epochs
 * topic, which are never read here: whoever holds one connects to the stations that write to it.
 */
final class GroupMember implements AutoCloseable, ConsumerRebalanceListener {
  private static final Duration POLL = Duration.ofMillis(500);

  /** The partitions that this ingester holds, of so many in all. */
  record Share(Set<Integer> partitions, int partitionCount) {
    static final Share NONE = new Share(Set.of(), 1);

    boolean owns(String station) {
      return partitions.contains(Topics.partitionOf(station, partitionCount));
    }
  }

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Consumer<Share> listener;
  private final @Nullable Integer partitionCount;
  private final String topic;
  private final ConsumerLoop loop;
  private Share share = Share.NONE;

  /**
   * Joins the group.
   *
   * @param instanceId lets a restarted process take its old place at once
   * @param listener must have let go of what it no longer owns when it returns
   */
  GroupMember(
      KafkaSettings kafka, String group, @Nullable String instanceId, Consumer<Share> listener) {
    partitionCount = kafka.partitions();
    topic = kafka.name(Topic.EPOCHS);
    Properties client = kafka.groupMember(group, instanceId);
    client.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "latest");
    this.listener = listener;
    consumer =
        new KafkaConsumer<>(client, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.subscribe(List.of(topic), this);
    loop =
        new ConsumerLoop(
            "ingest-group", kafka, topic, consumer, () -> consumer.poll(POLL), () -> {});
  }

  GroupMember start() {
    loop.start();
    return this;
  }

  boolean isAlive() {
    return loop.isAlive();
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> added) {
    consumer.pause(added);
    int count = partitionCount == null ? consumer.partitionsFor(topic).size() : partitionCount;
    share = new Share(numbers(consumer.assignment()), Math.max(1, count));
    listener.accept(share);
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
    Set<Integer> kept = new HashSet<>(share.partitions());
    kept.removeAll(numbers(revoked));
    share = new Share(kept, share.partitionCount());
    listener.accept(share);
  }

  /**
   * Keeps the connections. After an outage of the brokers nobody else has taken them, and if
   * somebody has, the assignment that follows at once says so. What was buffered meanwhile stops at
   * the {@link IngesterFence}.
   */
  @Override
  public void onPartitionsLost(Collection<TopicPartition> lost) {}

  private static Set<Integer> numbers(Collection<TopicPartition> partitions) {
    return partitions.stream().map(TopicPartition::partition).collect(Collectors.toSet());
  }

  @Override
  public void close() {
    loop.close();
  }
}
