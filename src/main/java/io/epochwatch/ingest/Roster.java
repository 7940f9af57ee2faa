package io.epochwatch.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.RefusedEdits;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The list of stations that a group of ingesters monitors, stored in the compacted topic {@link
 * Topic#ROSTER}. With it, an ingester can retire a station that was removed from the configuration
 * while no ingester ran. It also remembers stations that a mountpoint pattern once matched, so that
 * they are reported as down when they leave the sourcetable.
 */
final class Roster implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Roster.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  /** {@code matchedByPattern} is set for a station that came from a sourcetable. */
  private record Entry(String caster, boolean matchedByPattern) {}

  private final String prefix;
  private final byte[] refusalKey;
  private final Outbox outbox;
  private final Outbox.Sender sender = new Outbox.Sender();
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final TopicFollower follower;

  Roster(KafkaSettings kafka, String group, Outbox outbox) {
    this.prefix = group + "\n";
    refusalKey = RefusedEdits.key(group);
    this.outbox = outbox;
    follower = TopicFollower.follow(kafka, Topic.ROSTER, TopicFollower.ALL, this::read);
  }

  boolean isLoaded() {
    return follower.isCaughtUp();
  }

  boolean isAlive() {
    return follower.isAlive();
  }

  /** Returns the caster of each station, by station name. */
  Map<String, String> stations() {
    return casters(entry -> true);
  }

  /** Returns the caster of each station that a mountpoint pattern has matched. */
  Map<String, String> matchedByPattern() {
    return casters(Entry::matchedByPattern);
  }

  private Map<String, String> casters(Predicate<Entry> which) {
    Map<String, String> casters = new HashMap<>();
    entries.forEach(
        (station, entry) -> {
          if (which.test(entry)) {
            casters.put(station, entry.caster());
          }
        });
    return casters;
  }

  void add(String station, String caster, boolean matchedByPattern) {
    Entry added = new Entry(caster, matchedByPattern);
    if (!added.equals(entries.put(station, added))) {
      JsonNode entry =
          JsonNodeFactory.instance
              .objectNode()
              .put("schema", 1)
              .put("caster", caster)
              .put("picked", matchedByPattern);
      write(station, entry.toString().getBytes(UTF_8));
    }
  }

  void remove(String station) {
    entries.remove(station);
    write(station, null);
  }

  /** Reports why the configuration's last edit was refused, or with null that it no longer is. */
  void reportRefusedEdit(@Nullable String reason) {
    byte[] value = reason == null ? null : RefusedEdits.value(reason);
    outbox.put(sender, outbox.record(Topic.ROSTER, refusalKey, value), false);
  }

  private void write(String station, byte @Nullable [] value) {
    byte[] key = (prefix + station).getBytes(UTF_8);
    outbox.put(sender, outbox.record(Topic.ROSTER, key, value), false);
  }

  private void read(ConsumerRecord<String, byte[]> record) {
    if (record.key() == null || !record.key().startsWith(prefix)) {
      return;
    }
    String station = record.key().substring(prefix.length());
    try {
      if (record.value() == null) {
        entries.remove(station);
      } else {
        JsonNode entry = JSON.readTree(record.value());
        entries.put(
            station, new Entry(entry.path("caster").asText(), entry.path("picked").asBoolean()));
      }
    } catch (IOException e) {
      LOG.warn("{} offset {} is not JSON and was skipped", record.topic(), record.offset());
    }
  }

  @Override
  public void close() {
    follower.close();
  }
}
