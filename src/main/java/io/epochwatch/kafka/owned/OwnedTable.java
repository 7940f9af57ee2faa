package io.epochwatch.kafka.owned;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.kafka.ConsumerLoop;
import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A small key-value table in a compacted topic, which one process at a time owns. {@code serve}
 * keeps its pending notifications in one, so that only one instance sends them and another can take
 * over.
 *
 * <p>A consumer group is the leader election: the member that is assigned partition 0 is the owner.
 * It reads the whole partition, and then writes its changes through a {@link TableWriter}. During a
 * Kafka outage it stays the owner until the group says otherwise. The ingesters' {@code
 * GroupMember} uses the same group settings, but divides many partitions and reads none.
 */
public final class OwnedTable implements AutoCloseable {
  /**
   * The code that uses the table while this process owns it. It is called on the table's thread.
   */
  public interface Owner {
    /**
     * Begins to work on these rows.
     *
     * @param store writes a row, or deletes it for null, and never blocks
     * @throws ExplainedException to refuse the rows, which ends the process
     */
    void takeOver(Map<String, byte[]> rows, BiConsumer<String, byte @Nullable []> store);

    /**
     * Stops working on the table. The last change must have been passed to {@code store} on return.
     */
    void handOver();
  }

  private static final Duration POLL = Duration.ofMillis(500);

  /** How long a departing owner waits for Kafka to take its last changes. */
  private static final Duration LAST_WRITES = Duration.ofSeconds(3);

  private final TopicPartition partition;
  private final Owner owner;
  private final Consumer<RuntimeException> failure;
  private final KafkaConsumer<String, byte[]> consumer;
  private final TableWriter writer;
  private final ConsumerLoop loop;
  private final Map<String, byte[]> rows = new HashMap<>();
  private @Nullable Long endOffset;
  private boolean owning;

  /**
   * Joins the group.
   *
   * @param group the group's id without the prefix
   * @param instanceId for static membership: a restarted process gets the table back at once
   * @param failure receives the exception with which the owner refuses the rows
   */
  public OwnedTable(
      KafkaSettings settings,
      Topic topic,
      String group,
      @Nullable String instanceId,
      Owner owner,
      Consumer<RuntimeException> failure) {
    this.owner = owner;
    this.failure = failure;
    partition = new TopicPartition(settings.name(topic), 0);
    try {
      consumer = new KafkaConsumer<>(settings.groupMember(group, instanceId));
      writer = new TableWriter(settings, partition);
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
    consumer.subscribe(List.of(partition.topic()), new Changes());
    loop =
        new ConsumerLoop(
            "table-owner", settings, partition.topic(), consumer, this::step, this::finish);
    loop.start();
  }

  public boolean isAlive() {
    return loop.isAlive() && writer.isAlive();
  }

  private void step() throws InterruptedException {
    for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL).records(partition)) {
      if (record.value() == null) {
        rows.remove(record.key());
      } else if (record.key() != null) {
        rows.put(record.key(), record.value());
      }
    }
    try {
      if (!owning && consumer.assignment().contains(partition)) {
        load();
      }
    } catch (ExplainedException refusal) {
      failure.accept(refusal);
      loop.stop();
    }
  }

  /**
   * Reads the table and gives it to the owner. Changes that this process made during an outage are
   * written first, so that the rows read include them.
   */
  private void load() throws InterruptedException {
    if (endOffset == null && writer.awaitWritten(POLL)) {
      endOffset = consumer.endOffsets(List.of(partition)).get(partition);
      rows.clear();
      consumer.seekToBeginning(List.of(partition));
      consumer.resume(List.of(partition));
    }
    if (endOffset != null && consumer.position(partition) >= endOffset) {
      consumer.pause(List.of(partition));
      owner.takeOver(Map.copyOf(rows), writer::put);
      owning = true;
      rows.clear();
    }
  }

  private void release() {
    if (owning) {
      owner.handOver();
    }
    owning = false;
    endOffset = null;
  }

  /** Stores the owner's last changes before the consumer leaves the group. */
  private void finish() throws InterruptedException {
    try (writer) {
      release();
      writer.awaitWritten(LAST_WRITES);
    }
  }

  @Override
  public void close() {
    loop.close();
  }

  private final class Changes implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> added) {
      consumer.pause(added);
      if (!consumer.assignment().contains(partition)) {
        writer.discard();
      }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
      if (revoked.contains(partition) && !loop.isStopping()) {
        release();
        try {
          writer.awaitWritten(LAST_WRITES);
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }
}
