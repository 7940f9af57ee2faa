package io.epochwatch.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.kafka.wire.EpochJson;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import java.io.PrintWriter;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Prints the records of a topic as JSON lines for {@code epochwatch tail}, optionally only those of
 * some stations.
 */
public final class TopicPrinter {
  /** How far before each partition's end printing starts. Transaction markers take offsets too. */
  private static final int RECENT_OFFSETS = 10;

  private final Topic topic;
  private final Predicate<String> wanted;
  private final PrintWriter out;
  private final PrintWriter err;

  /**
   * Each station's latest status, held back until the follower has reached the end of the topic.
   */
  private final Map<String, String> latest = new TreeMap<>();

  private boolean holding;

  public TopicPrinter(Topic topic, Predicate<String> wanted, PrintWriter out, PrintWriter err) {
    this.topic = topic;
    this.wanted = wanted;
    this.out = out;
    this.err = err;
  }

  /**
   * Prints until the output is closed or, unless {@code follow} is set, until the end of the topic.
   */
  public void print(KafkaSettings settings, boolean fromStart, boolean follow)
      throws InterruptedException {
    holding = topic == Topic.STATUS && !fromStart;
    long recentOffsets = fromStart || holding ? TopicFollower.ALL : RECENT_OFFSETS;
    try (TopicFollower follower =
        TopicFollower.follow(settings, topic, recentOffsets, this::printRecord)) {
      while ((follow || !follower.isCaughtUp()) && !out.checkError()) {
        if (follow && follower.isCaughtUp()) {
          printHeldStatuses();
        }
        Thread.sleep(100);
      }
    }
    printHeldStatuses();
  }

  private synchronized void printHeldStatuses() {
    holding = false;
    latest.values().forEach(out::println);
    latest.clear();
  }

  private synchronized void printRecord(ConsumerRecord<String, byte[]> record) {
    String station = String.valueOf(record.key());
    if (!isWanted(record)) {
      return;
    }
    String line = record.value() == null ? null : line(station, record);
    if (line == null) {
      latest.remove(station);
    } else if (holding) {
      latest.put(station, line);
    } else {
      out.println(line);
    }
  }

  /**
   * An incident matches by its stations. One of an unknown kind is printed only if all are wanted.
   */
  private boolean isWanted(ConsumerRecord<String, byte[]> record) {
    Incident incident =
        topic == Topic.INCIDENTS && record.value() != null
            ? IncidentJson.read(record.value())
            : null;
    return incident == null
        ? wanted.test(String.valueOf(record.key()))
        : incident.stations().stream().anyMatch(wanted);
  }

  private @Nullable String line(String station, ConsumerRecord<String, byte[]> record) {
    if (topic != Topic.EPOCHS) {
      return new String(record.value(), UTF_8);
    }
    try {
      return StationRecordSerde.fromBytes(record.value()) instanceof Epoch epoch
          ? EpochJson.of(station, epoch)
          : null;
    } catch (KafkaException e) {
      err.printf(
          "epochwatch: %s-%d offset %d was skipped: %s%n",
          record.topic(), record.partition(), record.offset(), e.getMessage());
      return null;
    }
  }
}
