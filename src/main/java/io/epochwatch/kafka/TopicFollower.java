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
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes the committed records of all partitions of a topic to a listener, on a thread of its own,
 * until it is closed. It joins no consumer group, so every follower sees every record. It waits out
 * Kafka outages. If the listener throws, that one record is logged and skipped.
 */
public final class TopicFollower implements AutoCloseable {
  /** Start at the oldest record. */
  public static final long ALL = Long.MAX_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);

  /** The broker answers as soon as a record arrives, so a shorter wait would only add requests. */
  private static final int FETCH_WAIT_MILLIS = 5_000;

  private static final Duration POLL = Duration.ofSeconds(2);

  private final String topic;
  private final long recentOffsets;
  private final Map<Integer, Long> earliestOffsets = new HashMap<>();
  private final BatchFilter filter;
  private final Consumer<ConsumerRecord<String, byte[]>> listener;
  private final KafkaConsumer<String, byte[]> consumer;
  private final ConsumerLoop loop;
  private final LogRateLimiter warnings = new LogRateLimiter();
  private final Map<TopicPartition, Long> endsAtStart = new HashMap<>();
  private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
  private volatile boolean started;
  private volatile boolean caughtUp;

  /** Chooses the records of one poll that the listener gets. */
  interface BatchFilter {
    Iterable<ConsumerRecord<String, byte[]>> select(ConsumerRecords<String, byte[]> batch);
  }

  private TopicFollower(
      KafkaSettings settings,
      Topic topic,
      long recentOffsets,
      BatchFilter filter,
      Consumer<ConsumerRecord<String, byte[]>> listener) {
    this.topic = settings.name(topic);
    this.recentOffsets = recentOffsets;
    this.filter = filter;
    this.listener = listener;
    Properties properties = settings.consumer();
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, FETCH_WAIT_MILLIS);
    try {
      this.consumer = new KafkaConsumer<>(properties);
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
    loop =
        new ConsumerLoop(
            "feed-" + this.topic, settings, this.topic, consumer, this::step, () -> {});
  }

  /**
   * Starts to follow a topic.
   *
   * @param recentOffsets how many offsets before each partition's end to start, or {@link #ALL}.
   *     Transaction markers take offsets too.
   */
  public static TopicFollower follow(
      KafkaSettings settings,
      Topic topic,
      long recentOffsets,
      Consumer<ConsumerRecord<String, byte[]>> listener) {
    return new TopicFollower(settings, topic, recentOffsets, batch -> batch, listener).start();
  }

  /** Starts at the oldest record, and passes on only the records that the filter selects. */
  static TopicFollower followFiltered(
      KafkaSettings settings,
      Topic topic,
      BatchFilter filter,
      Consumer<ConsumerRecord<String, byte[]>> listener) {
    return new TopicFollower(settings, topic, ALL, filter, listener).start();
  }

  /** Starts at the given offset of each partition, or at its oldest record if none is given. */
  public static TopicFollower resume(
      KafkaSettings settings,
      Topic topic,
      Map<Integer, Long> offsets,
      Consumer<ConsumerRecord<String, byte[]>> listener) {
    TopicFollower follower = new TopicFollower(settings, topic, ALL, batch -> batch, listener);
    follower.earliestOffsets.putAll(offsets);
    return follower.start();
  }

  /**
   * Follows {@link Topic#EVENTS} and passes on each event's JSON. One station's events are in
   * order.
   *
   * @param recent about how many earlier events of each partition are passed on first
   */
  public static TopicFollower ofEvents(
      KafkaSettings settings, int recent, Consumer<byte[]> listener) {
    // At worst each event has a transaction of its own, whose marker takes an offset.
    return follow(
        settings,
        Topic.EVENTS,
        2L * recent,
        record -> {
          if (record.key() != null && record.value() != null) {
            listener.accept(record.value());
          }
        });
  }

  private TopicFollower start() {
    loop.start();
    return this;
  }

  /** Returns false once the thread has died of an error, such as running out of memory. */
  public boolean isAlive() {
    return loop.isAlive();
  }

  /** Whether the listener has received everything that was committed when the follower started. */
  public boolean isCaughtUp() {
    return caughtUp;
  }

  /**
   * Whether the listener has received every record before these offsets. Other topics are ignored.
   */
  public boolean hasReached(Map<TopicPartition, Long> offsets) {
    return offsets.entrySet().stream()
        .filter(end -> end.getKey().topic().equals(topic))
        .allMatch(end -> positions.getOrDefault(end.getKey(), -1L) >= end.getValue());
  }

  private void step() throws InterruptedException {
    if (started) {
      filter.select(consumer.poll(POLL)).forEach(this::deliver);
      consumer.assignment().forEach(each -> positions.put(each, consumer.position(each)));
    } else {
      seek();
    }
    caughtUp |= started && hasReached(endsAtStart);
  }

  private void seek() throws InterruptedException {
    List<TopicPartition> partitions = new ArrayList<>();
    consumer
        .partitionsFor(topic)
        .forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
    if (partitions.isEmpty()) {
      Thread.sleep(ConsumerLoop.RETRY_MILLIS);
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

  private void deliver(ConsumerRecord<String, byte[]> record) {
    try {
      listener.accept(record);
    } catch (RuntimeException e) {
      // An unreadable record needs one line. Anything else is a defect, and gets its stack trace.
      boolean unreadable =
          e instanceof SerializationException || e instanceof IllegalArgumentException;
      if (warnings.allows()) {
        LOG.warn(
            "{}-{} offset {} was skipped: {}",
            topic,
            record.partition(),
            record.offset(),
            e.getMessage(),
            unreadable ? null : e);
      }
    }
  }

  @Override
  public void close() {
    loop.close();
  }
}
