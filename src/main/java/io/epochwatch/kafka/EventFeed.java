package io.epochwatch.kafka;

import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Follows {@link Topics#EVENTS}. */
public final class EventFeed {
  private EventFeed() {}

  /**
   * Tells the listener, on the feed's thread, the station and JSON of each event. Events of one
   * station come in order; those of different stations need not.
   *
   * @param recent at least about this many earlier events of each partition come first
   */
  public static Feed follow(
      KafkaSettings settings, int recent, BiConsumer<String, byte[]> listener) {
    // At worst each event has a transaction of its own, whose marker takes an offset.
    return Feed.follow(
        settings,
        Topics.EVENTS,
        2L * recent,
        records -> {
          for (ConsumerRecord<String, byte[]> record : records) {
            if (record.key() != null && record.value() != null) {
              listener.accept(record.key(), record.value());
            }
          }
        });
  }
}
