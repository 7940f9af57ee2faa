package io.epochwatch.kafka.owned;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.LogRateLimiter;
import io.epochwatch.kafka.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A compacted topic whose first partition a consumer group gives to one process. That one reads it
 * whole and then writes its changes. It stays the owner while Kafka is away, until it is told that
 * it no longer is.
 */
public final class OwnedTable implements AutoCloseable {
  /** Is called on the table's thread. */
  public interface Owner {
    /**
     * Begins to work on these rows.
     *
     * @param store writes a row, or deletes it for null, and never blocks
     * @throws ExplainedException to refuse the rows, which ends the process
     */
    void takeOver(Map<String, byte[]> rows, BiConsumer<String, byte @Nullable []> store);

    /** Must have stored its last change when it returns. */
    void handOver();
  }

  private static final Logger LOG = LoggerFactory.getLogger(OwnedTable.class);
  private static final Duration POLL = Duration.ofMillis(500);

  /** After this long, a dead owner's table goes to another process. */
  private static final int SESSION_MILLIS = 10_000;

  private static final int HEARTBEAT_MILLIS = 2_000;
  private static final Duration LAST_WRITES = Duration.ofSeconds(3);
  private static final Duration CLOSING = Duration.ofSeconds(12);

  private final KafkaSettings settings;
  private final TopicPartition partition;
  private final Owner owner;
  private final Consumer<RuntimeException> failure;
  private final KafkaConsumer<String, byte[]> consumer;
  private final TableWriter writer;
  private final Thread thread = new Thread(this::run, "table-owner");
  private final LogRateLimiter warnings = new LogRateLimiter();
  private final Map<String, byte[]> rows = new HashMap<>();
  private @Nullable Long endOffset;
  private boolean owning;
  private volatile boolean closed;

  /**
   * Joins the group.
   *
   * @param group without the prefix
   * @param instanceId lets a restarted process take its old place at once
   */
  public OwnedTable(
      KafkaSettings settings,
      Topic topic,
      String group,
      @Nullable String instanceId,
      Owner owner,
      Consumer<RuntimeException> failure) {
    this.settings = settings;
    this.owner = owner;
    this.failure = failure;
    partition = new TopicPartition(settings.name(topic), 0);
    Properties client = settings.consumer();
    client.put(ConsumerConfig.GROUP_ID_CONFIG, settings.group(group));
    client.put(ConsumerConfig.GROUP_PROTOCOL_CONFIG, "classic");
    client.put(
        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
        CooperativeStickyAssignor.class.getName());
    client.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, SESSION_MILLIS);
    client.putIfAbsent(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, HEARTBEAT_MILLIS);
    if (instanceId != null) {
      client.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instanceId);
    }
    try {
      consumer = new KafkaConsumer<>(client);
      writer = new TableWriter(settings, partition);
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
    thread.setDaemon(true);
    thread.start();
  }

  public boolean isAlive() {
    return thread.isAlive() && writer.isAlive();
  }

  private void run() {
    try (writer) {
      consumer.subscribe(List.of(partition.topic()), new Changes());
      while (!closed) {
        step();
      }
      release();
      writer.awaitWritten(LAST_WRITES);
    } catch (ExplainedException e) {
      failure.accept(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      leave();
    }
  }

  private void step() throws InterruptedException {
    try {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL).records(partition)) {
        if (record.value() == null) {
          rows.remove(record.key());
        } else if (record.key() != null) {
          rows.put(record.key(), record.value());
        }
      }
      if (!owning && consumer.assignment().contains(partition)) {
        load();
      }
    } catch (WakeupException | TimeoutException e) {
      LOG.debug("{}: {}", partition, e.toString());
    } catch (KafkaException e) {
      if (warnings.allows()) {
        LOG.warn(
            "{} cannot be read: {}", partition.topic(), KafkaFailure.of(settings, e).getMessage());
      }
      Thread.sleep(POLL.toMillis());
    }
  }

  /** After an outage, what this process changed meanwhile must be in Kafka before it is read. */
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

  private void leave() {
    try {
      consumer.close(CloseOptions.timeout(LAST_WRITES));
    } catch (KafkaException e) {
      LOG.debug("{}: {}", partition, e.toString());
    }
  }

  @Override
  public void close() {
    closed = true;
    consumer.wakeup();
    try {
      thread.join(CLOSING.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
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
      if (revoked.contains(partition) && !closed) {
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
