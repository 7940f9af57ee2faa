package io.epochwatch.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.epochwatch.kafka.Feed;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topics;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The stations that a group of ingesters has taken on, kept in {@link Topics#ROSTER}. It tells a
 * station that was removed while no ingester ran, and keeps one that has left its sourcetable.
 */
final class Roster implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Roster.class);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String prefix;
  private final Outbox outbox;
  private final Outbox.Account account = new Outbox.Account();
  private final Map<String, String> casters = new ConcurrentHashMap<>();
  private final Feed feed;

  Roster(KafkaSettings kafka, String group, Outbox outbox) {
    this.prefix = group + "\n";
    this.outbox = outbox;
    feed = Feed.follow(kafka, Topics.ROSTER, Feed.ALL, records -> records.forEach(this::read));
  }

  boolean isLoaded() {
    return feed.isCaughtUp();
  }

  /** Each station's caster. */
  Map<String, String> stations() {
    return Map.copyOf(casters);
  }

  void add(String station, String caster) {
    if (!caster.equals(casters.put(station, caster))) {
      JsonNode entry = JsonNodeFactory.instance.objectNode().put("schema", 1).put("caster", caster);
      write(station, entry.toString().getBytes(UTF_8));
    }
  }

  void remove(String station) {
    casters.remove(station);
    write(station, null);
  }

  private void write(String station, byte @Nullable [] value) {
    byte[] key = (prefix + station).getBytes(UTF_8);
    outbox.put(account, new ProducerRecord<>(Topics.ROSTER, key, value), false);
  }

  private void read(ConsumerRecord<String, byte[]> record) {
    if (record.key() == null || !record.key().startsWith(prefix)) {
      return;
    }
    String station = record.key().substring(prefix.length());
    try {
      if (record.value() == null) {
        casters.remove(station);
      } else {
        casters.put(station, JSON.readTree(record.value()).path("caster").asText());
      }
    } catch (IOException e) {
      LOG.warn("{} offset {} is not JSON and was skipped", record.topic(), record.offset());
    }
  }

  @Override
  public void close() {
    feed.close();
  }
}
