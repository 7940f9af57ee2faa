package io.epochwatch.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the committed records of all partitions of a topic, on a thread of its own and in no
 * consumer group, so every follower sees everything. It outlasts outages and a failing listener.
 */
public final class TopicFollower implements AutoCloseable {
  /** Start at the oldest record. */
  public static final long ALL = Long.MAX_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);

  /** A record ends the wait at once. A shorter one only has client and broker ask more often. */
  private static final Duration POLL = Duration.ofSeconds(2);

  private static final long RETRY_MILLIS = 500;

  private final KafkaSettings settings;
  private final String topic;
  private final long recentOffsets;
  private final Map<Integer, Long> earliestOffsets = new HashMap<>();
  private final Consumer<ConsumerRecords<String, byte[]>> listener;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Thread thread;
  private final LogRateLimiter warnings = new LogRateLimiter();
  private final Map<TopicPartition, Long> endsAtStart = new HashMap<>();
  private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
  private volatile boolean started;
  private volatile boolean caughtUp;
  private volatile boolean closed;

  private TopicFollower(
      KafkaSettings settings,
      Topic topic,
      long recentOffsets,
      Consumer<ConsumerRecords<String, byte[]>> listener) {
    this.settings = settings;
    this.topic = settings.name(topic);
    this.recentOffsets = recentOffsets;
    this.listener = listener;
    Properties properties = settings.consumer();
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) POLL.toMillis());
    try {
      this.consumer = new KafkaConsumer<>(properties);
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
    this.thread = new Thread(this::run, "feed-" + this.topic);
    thread.setDaemon(true);
  }

  /**
   * Starts a feed.
   *
   * @param recentOffsets how far before each partition's end to start: 0, some, or {@link #ALL}. A
   *     transaction's marker takes an offset too.
   */
  public static TopicFollower follow(
      KafkaSettings settings,
      Topic topic,
      long recentOffsets,
      Consumer<ConsumerRecords<String, byte[]>> listener) {
    TopicFollower feed = new TopicFollower(settings, topic, recentOffsets, listener);
    feed.thread.start();
    return feed;
  }

  /** Starts a feed at these offsets, by partition, or at the oldest record where there is none. */
  public static TopicFollower resume(
      KafkaSettings settings,
      Topic topic,
      Map<Integer, Long> offsets,
      Consumer<ConsumerRecords<String, byte[]>> listener) {
    TopicFollower feed = new TopicFollower(settings, topic, ALL, listener);
    feed.earliestOffsets.putAll(offsets);
    feed.thread.start();
    return feed;
  }

  /**
   * Follows the JSON of the events. Those of one station come in order.
   *
   * @param recent at least about this many earlier events of each partition come first
   */
  public static TopicFollower ofEvents(
      KafkaSettings settings, int recent, Consumer<byte[]> listener) {
    // At worst each event has a transaction of its own, whose marker takes an offset.
    return follow(
        settings,
        Topic.EVENTS,
        2L * recent,
        records -> {
          for (ConsumerRecord<String, byte[]> record : records) {
            if (record.key() != null && record.value() != null) {
              listener.accept(record.value());
            }
          }
        });
  }

  /** False once its thread has died of what it could not outlast, such as a lack of memory. */
  public boolean isAlive() {
    return thread.isAlive();
  }

  /** Whether the listener has had all that was committed when the feed started. */
  public boolean isCaughtUp() {
    return caughtUp;
  }

  /** Whether the listener has had every record before these offsets of the feed's topic. */
  public boolean hasReached(Map<TopicPartition, Long> offsets) {
    return offsets.entrySet().stream()
        .filter(end -> end.getKey().topic().equals(topic))
        .allMatch(end -> positions.getOrDefault(end.getKey(), -1L) >= end.getValue());
  }

  private void run() {
    try (consumer) {
      while (!closed) {
        step();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void step() throws InterruptedException {
    try {
      if (started) {
        deliver(consumer.poll(POLL));
        consumer.assignment().forEach(each -> positions.put(each, consumer.position(each)));
      } else {
        seek();
      }
      caughtUp |= started && hasReached(endsAtStart);
    } catch (WakeupException | TimeoutException e) {
      LOG.debug("{}: {}", topic, e.toString());
    } catch (KafkaException e) {
      if (warnings.allows()) {
        LOG.warn("{} cannot be read: {}", topic, KafkaFailure.of(settings, e).getMessage());
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  private void seek() throws InterruptedException {
    List<TopicPartition> partitions = new ArrayList<>();
    consumer
        .partitionsFor(topic)
        .forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
    if (partitions.isEmpty()) {
      Thread.sleep(RETRY_MILLIS);
      return;
    }
    consumer.assign(partitions);
    endsAtStart.putAll(consumer.endOffsets(partitions));
    consumer
        .beginningOffsets(partitions)
        .forEach(
            (partition, first) -> {
              long start = Math.max(first, endsAtStart.getOrDefault(partition, 0L) - recentOffsets);
              start = Math.max(start, earliestOffsets.getOrDefault(partition.partition(), 0L));
              consumer.seek(partition, start);
              positions.put(partition, start);
            });
    started = true;
  }

  private void deliver(ConsumerRecords<String, byte[]> records) {
    try {
      if (!records.isEmpty()) {
        listener.accept(records);
      }
    } catch (RuntimeException e) {
      if (warnings.allows()) {
        LOG.warn("records of {} were skipped", topic, e);
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    consumer.wakeup();
    try {
      thread.join(5_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
