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

/** Prints some stations' records of a topic as JSON lines. */
public final class TopicPrinter {
  /** Of each partition. A transaction's marker takes an offset too. */
  private static final int RECENT_OFFSETS = 10;

  private final Topic topic;
  private final Predicate<String> wanted;
  private final PrintWriter out;
  private final PrintWriter err;

  /** Until the feed has caught up, the latest status of each station. */
  private final Map<String, String> latest = new TreeMap<>();

  private boolean holding;

  public TopicPrinter(Topic topic, Predicate<String> wanted, PrintWriter out, PrintWriter err) {
    this.topic = topic;
    this.wanted = wanted;
    this.out = out;
    this.err = err;
  }

  /** Ends when nobody reads the output any more, or unless it follows, at the topic's end. */
  public void print(KafkaSettings settings, boolean fromStart, boolean follow)
      throws InterruptedException {
    holding = topic == Topic.STATUS && !fromStart;
    long back = fromStart || holding ? TopicFollower.ALL : RECENT_OFFSETS;
    try (TopicFollower feed = TopicFollower.follow(settings, topic, back, this::take)) {
      while ((follow || !feed.isCaughtUp()) && !out.checkError()) {
        if (follow && feed.isCaughtUp()) {
          release();
        }
        Thread.sleep(100);
      }
    }
    release();
  }

  private synchronized void release() {
    holding = false;
    latest.values().forEach(out::println);
    latest.clear();
  }

  private synchronized void take(ConsumerRecord<String, byte[]> record) {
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

  /** An incident of a kind that only a later release knows is printed for whoever wants all. */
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
