package io.epochwatch.kafka;

import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.station.LinkState;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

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

  /** Reads the topic once, for a command, and returns the status of each monitored station. */
  public static Map<String, StationStatus> latest(KafkaSettings settings) {
    Map<String, StationStatus> statuses = new TreeMap<>();
    PartitionReader.latestValues(settings, Topic.STATUS)
        .forEach(
            (station, json) -> {
              try {
                statuses.put(station, StatusSerde.fromBytes(json));
              } catch (SerializationException e) {
                LoggerFactory.getLogger(StatusFollower.class)
                    .warn(
                        "the status of {} cannot be read: {}",
                        Text.excerpt(station),
                        e.getMessage());
              }
            });
    statuses.values().removeIf(status -> LinkState.RETIRED.key().equals(status.link().state()));
    return statuses;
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
