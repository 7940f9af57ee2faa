package io.epochwatch.kafka.history;

import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.LogRateLimiter;
import io.epochwatch.kafka.PartitionReader;
import io.epochwatch.kafka.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the events that are older than the oldest record on {@code gnss.history}, so that {@code
 * serve} can fill in the history from before an upgrade. Only a release that wrote no history
 * leaves such events, and they expire within a month. The reader runs once, on a thread of its own.
 */
public final class LegacyEventReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LegacyEventReader.class);
  private static final long RETRY_MILLIS = 5_000;

  /** Receives each event's JSON. One station's events are in order. */
  public interface Reader extends Consumer<byte[]> {
    /** Is called after the last event. */
    void finish();
  }

  private final KafkaSettings settings;
  private final Supplier<Reader> readers;
  private final LogRateLimiter warnings = new LogRateLimiter();
  private final Thread thread = new Thread(this::run, "earlier-events");

  private LegacyEventReader(KafkaSettings settings, Supplier<Reader> readers) {
    this.settings = settings;
    this.readers = readers;
  }

  /** Starts reading. After a Kafka failure it starts over with a new reader from the supplier. */
  public static LegacyEventReader read(KafkaSettings settings, Supplier<Reader> readers) {
    LegacyEventReader events = new LegacyEventReader(settings, readers);
    events.thread.setDaemon(true);
    events.thread.start();
    return events;
  }

  private void run() {
    try {
      while (!attempt()) {
        Thread.sleep(RETRY_MILLIS);
      }
    } catch (InterruptedException | InterruptException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean attempt() {
    Reader reader = readers.get();
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(settings.consumer())) {
      deliver(consumer, ends(consumer), reader);
      reader.finish();
      return true;
    } catch (InterruptException closed) {
      throw closed;
    } catch (KafkaException e) {
      if (warnings.allows()) {
        LOG.warn(
            "the history lacks the summaries on {}: {}",
            settings.name(Topic.EVENTS),
            e.getMessage());
      }
      return false;
    }
  }

  private Map<TopicPartition, Long> ends(KafkaConsumer<String, byte[]> consumer) {
    List<TopicPartition> partitions = partitions(consumer, Topic.EVENTS);
    Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions));
    consumer.offsetsForTimes(each(partitions(consumer, Topic.HISTORY), 0)).values().stream()
        .filter(Objects::nonNull)
        .mapToLong(OffsetAndTimestamp::timestamp)
        .min()
        .ifPresent(
            oldestMillis ->
                consumer
                    .offsetsForTimes(each(partitions, oldestMillis))
                    .forEach(
                        (partition, first) -> {
                          if (first != null) {
                            ends.merge(partition, first.offset(), Math::min);
                          }
                        }));
    return ends;
  }

  private static void deliver(
      KafkaConsumer<String, byte[]> consumer, Map<TopicPartition, Long> ends, Reader reader) {
    ends.forEach(
        (partition, end) -> {
          consumer.assign(List.of(partition));
          consumer.seekToBeginning(List.of(partition));
          PartitionReader.readUntil(
              consumer,
              partition,
              end,
              record -> {
                if (record.value() != null) {
                  reader.accept(record.value());
                }
              });
        });
  }

  private List<TopicPartition> partitions(KafkaConsumer<String, byte[]> consumer, Topic topic) {
    return consumer.partitionsFor(settings.name(topic)).stream()
        .map(info -> new TopicPartition(info.topic(), info.partition()))
        .toList();
  }

  private static Map<TopicPartition, Long> each(List<TopicPartition> partitions, long millis) {
    return partitions.stream().collect(Collectors.toMap(partition -> partition, any -> millis));
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
