package io.epochwatch.kafka.history;

import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.LogRateLimiter;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows {@link Topic#HISTORY} from its beginning. */
public final class HistoryFollower {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryFollower.class);

  private HistoryFollower() {}

  /**
   * The listener gets each key and value, and throws {@link IllegalArgumentException} to refuse.
   */
  public static TopicFollower follow(KafkaSettings settings, BiConsumer<String, byte[]> listener) {
    LogRateLimiter warnings = new LogRateLimiter();
    return TopicFollower.follow(
        settings,
        Topic.HISTORY,
        TopicFollower.ALL,
        records -> {
          for (ConsumerRecord<String, byte[]> record : records) {
            try {
              if (record.key() != null && record.value() != null) {
                listener.accept(record.key(), record.value());
              }
            } catch (IllegalArgumentException e) {
              if (warnings.allows()) {
                LOG.warn(
                    "{} offset {} was skipped: {}",
                    record.topic(),
                    record.offset(),
                    e.getMessage());
              }
            }
          }
        });
  }
}
