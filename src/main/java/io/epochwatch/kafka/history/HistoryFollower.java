package io.epochwatch.kafka.history;

import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import java.util.function.BiConsumer;

/**
 * Follows {@link Topic#HISTORY} from its beginning. It is how {@code serve} rebuilds each station's
 * history at start-up and keeps it current.
 */
public final class HistoryFollower {
  private HistoryFollower() {}

  /**
   * The listener gets each key and value. It throws {@link IllegalArgumentException} for an
   * unreadable one.
   */
  public static TopicFollower follow(KafkaSettings settings, BiConsumer<String, byte[]> listener) {
    return TopicFollower.follow(
        settings,
        Topic.HISTORY,
        TopicFollower.ALL,
        record -> {
          if (record.key() != null && record.value() != null) {
            listener.accept(record.key(), record.value());
          }
        });
  }
}
