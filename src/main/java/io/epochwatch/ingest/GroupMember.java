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
 * Shares the stations among ingesters by joining a Kafka consumer group. The group assigns the
 * partitions of {@code gnss.epochs}, and an ingester connects to the stations whose records go to
 * its partitions. The partitions stay paused and are never read here.
 *
 * <p>{@code OwnedTable} joins its group with the same settings and loop. It differs in that it
 * elects a single owner, who must read the partition before starting work.
 */
final class GroupMember implements AutoCloseable, ConsumerRebalanceListener {
  private static final Duration POLL = Duration.ofMillis(500);

  /** The partitions that this ingester owns, and the total number of partitions. */
  record Assignment(Set<Integer> partitions, int partitionCount) {
    static final Assignment NONE = new Assignment(Set.of(), 1);

    boolean owns(String station) {
      return partitions.contains(Topics.partitionOf(station, partitionCount));
    }
  }

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Consumer<Assignment> listener;
  private final @Nullable Integer partitionCount;
  private final String topic;
  private final ConsumerLoop loop;
  private Assignment assignment = Assignment.NONE;

  /**
   * Subscribes to the topic. The group is joined once {@link #start} is called.
   *
   * @param instanceId for static membership: a restarted process gets its partitions back at once
   * @param listener receives each new assignment, and must stop the stations that it has lost
   *     before it returns
   */
  GroupMember(
      KafkaSettings kafka,
      String group,
      @Nullable String instanceId,
      Consumer<Assignment> listener) {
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
    assignment = new Assignment(numbers(consumer.assignment()), Math.max(1, count));
    listener.accept(assignment);
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
    Set<Integer> kept = new HashSet<>(assignment.partitions());
    kept.removeAll(numbers(revoked));
    assignment = new Assignment(kept, assignment.partitionCount());
    listener.accept(assignment);
  }

  /**
   * Leaves the stations connected. After a broker outage no other ingester has taken them over. If
   * one has, the next assignment follows at once and stops them, and {@link IngesterFence} discards
   * the records that were buffered meanwhile.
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
