package io.epochwatch.kafka;

import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.count.status.StationStatus;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows {@link Topic#STATUS} from its beginning. */
public final class StatusFollower {
  private static final Logger LOG = LoggerFactory.getLogger(StatusFollower.class);

  private final BiConsumer<String, @Nullable StationStatus> listener;
  private final LogRateLimiter warnings = new LogRateLimiter();

  private StatusFollower(BiConsumer<String, @Nullable StationStatus> listener) {
    this.listener = listener;
  }

  /**
   * Tells the listener, on the feed's thread, each station's latest status, and null once it is
   * retired. A status that is already out of date when it is read may be skipped.
   */
  public static TopicFollower follow(
      KafkaSettings settings, BiConsumer<String, @Nullable StationStatus> listener) {
    return TopicFollower.follow(
        settings, Topic.STATUS, TopicFollower.ALL, new StatusFollower(listener)::deliver);
  }

  private void deliver(ConsumerRecords<String, byte[]> records) {
    Map<String, ConsumerRecord<String, byte[]>> latest = new LinkedHashMap<>();
    for (ConsumerRecord<String, byte[]> record : records) {
      // A retirement is never skipped: a station that returns counts from zero again.
      if (record.value() == null) {
        latest.remove(record.key());
        listener.accept(record.key(), null);
      } else {
        latest.put(record.key(), record);
      }
    }
    latest.values().forEach(this::deliver);
  }

  private void deliver(ConsumerRecord<String, byte[]> record) {
    try {
      listener.accept(record.key(), StatusSerde.fromBytes(record.value()));
    } catch (RuntimeException e) {
      if (warnings.allows()) {
        LOG.warn(
            "{}-{} offset {} was skipped: {}",
            record.topic(),
            record.partition(),
            record.offset(),
            e.getMessage());
      }
    }
  }
}
