package io.epochwatch.kafka;

import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.count.status.StationStatus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/**
 * Follows {@link Topic#STATUS} from its beginning and decodes the records. It is how {@code serve}
 * learns each station's current status.
 */
public final class StatusFollower {
  private StatusFollower() {}

  /**
   * Passes each station's latest status to the listener, on the follower's thread, and null when
   * the station is retired. A status may be skipped if a newer one was read with it.
   */
  public static TopicFollower follow(
      KafkaSettings settings, BiConsumer<String, @Nullable StationStatus> listener) {
    return TopicFollower.followFiltered(
        settings,
        Topic.STATUS,
        StatusFollower::withoutSuperseded,
        record ->
            listener.accept(
                record.key(),
                record.value() == null ? null : StatusSerde.fromBytes(record.value())));
  }

  /** Keeps every retirement, since a station that returns after one counts from zero again. */
  private static List<ConsumerRecord<String, byte[]>> withoutSuperseded(
      ConsumerRecords<String, byte[]> batch) {
    List<ConsumerRecord<String, byte[]>> selected = new ArrayList<>();
    Map<String, ConsumerRecord<String, byte[]>> latest = new LinkedHashMap<>();
    for (ConsumerRecord<String, byte[]> record : batch) {
      if (record.value() == null) {
        latest.remove(record.key());
        selected.add(record);
      } else {
        latest.put(record.key(), record);
      }
    }
    selected.addAll(latest.values());
    return selected;
  }
}
