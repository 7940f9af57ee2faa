package io.epochwatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import io.epochwatch.kafka.wire.StationRecordSerde;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads the committed records of a test cluster's topics, from the beginning at each call. */
public record Committed(KafkaSettings kafka) {
  public Committed(String servers) {
    this(KafkaSettings.of(servers));
  }

  /** Each station's events in order, as JSON. */
  public Map<String, List<String>> events() {
    Map<String, List<String>> events = new TreeMap<>();
    read(Topic.EVENTS, record -> add(events, record.key(), new String(record.value(), UTF_8)));
    return events;
  }

  /** Each station's latest status, as JSON. */
  public Map<String, String> statuses() {
    Map<String, String> statuses = new TreeMap<>();
    read(
        Topic.STATUS,
        record ->
            statuses.compute(
                record.key(),
                (station, old) ->
                    record.value() == null ? null : new String(record.value(), UTF_8)));
    return statuses;
  }

  /** The incidents' events in order, as JSON. */
  public List<String> incidents() {
    List<String> incidents = new ArrayList<>();
    read(Topic.INCIDENTS, record -> incidents.add(new String(record.value(), UTF_8)));
    return incidents;
  }

  /** The solutions for all stations' coordinates in order, as JSON. */
  public List<String> coordinates() {
    List<String> solutions = new ArrayList<>();
    read(Topic.COORDINATES, record -> solutions.add(new String(record.value(), UTF_8)));
    return solutions;
  }

  public void records(BiConsumer<String, StationRecord> out) {
    read(Topic.EPOCHS, each -> out.accept(each.key(), StationRecordSerde.fromBytes(each.value())));
  }

  /** Each station's time tags in the order of the topic. */
  public Map<String, List<GpsTime>> epochTimes() {
    Map<String, List<GpsTime>> times = new TreeMap<>();
    records(
        (station, record) -> {
          if (record instanceof Epoch epoch) {
            add(times, station, epoch.time());
          }
        });
    return times;
  }

  public static <T> void add(Map<String, List<T>> lists, String key, T value) {
    lists.computeIfAbsent(key, unused -> new ArrayList<>()).add(value);
  }

  private void read(Topic topic, Consumer<ConsumerRecord<String, byte[]>> out) {
    try (TopicFollower feed = TopicFollower.follow(kafka, topic, TopicFollower.ALL, out)) {
      await(topic.name()).atMost(Monitor.PATIENCE).until(feed::isCaughtUp);
    }
  }
}
