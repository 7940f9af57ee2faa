package io.epochwatch.kafka.history;

import io.epochwatch.kafka.Feed;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.LogLimit;
import io.epochwatch.kafka.Topic;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows {@link Topic#HISTORY} from its beginning. */
public final class HistoryFeed {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryFeed.class);

  private HistoryFeed() {}

  /**
   * The listener gets each key and value, and throws {@link IllegalArgumentException} to refuse.
   */
  public static Feed follow(KafkaSettings settings, BiConsumer<String, byte[]> listener) {
    LogLimit warnings = new LogLimit();
    return Feed.follow(
        settings,
        Topic.HISTORY,
        Feed.ALL,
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
