package io.epochwatch.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Carries the reason for a refused edit of the configuration from the ingesters to {@code serve},
 * which does not read the stations and so cannot see their faults. It is a record on {@link
 * Topic#ROSTER}. An ingester repeats it while the refusal lasts, so that the report of one that has
 * been shut down expires.
 */
public final class RefusedEdits {
  /** No station's key begins with a line break. */
  private static final String KEY_PREFIX = "\nrefused edit\n";

  /** An ingester tries a refused edit again every 20 s, and reports each refusal. */
  private static final Duration VALID_FOR = Duration.ofSeconds(90);

  /** Only the topic's end is read at the start, since a refusal that lasts is soon repeated. */
  private static final int RECENT_RECORDS = 100;

  private static final int SCHEMA = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Refusal(String reason, long writtenMillis) {}

  private final Map<String, Refusal> byKey = new ConcurrentSkipListMap<>();

  /** The key under which a group of ingesters reports. A tombstone withdraws the report. */
  public static byte[] key(String group) {
    return (KEY_PREFIX + group).getBytes(UTF_8);
  }

  public static byte[] value(String reason) {
    return JSON.createObjectNode()
        .put("schema", SCHEMA)
        .put("reason", reason)
        .toString()
        .getBytes(UTF_8);
  }

  /** Starts to collect the ingesters' reports. */
  public TopicFollower follow(KafkaSettings settings) {
    return TopicFollower.follow(settings, Topic.ROSTER, RECENT_RECORDS, this::take);
  }

  /** Returns why some ingester refuses its configuration, or null if none does. */
  public @Nullable String reason(long nowMillis) {
    return byKey.values().stream()
        .filter(refusal -> nowMillis - refusal.writtenMillis() < VALID_FOR.toMillis())
        .map(Refusal::reason)
        .findFirst()
        .orElse(null);
  }

  private void take(ConsumerRecord<String, byte[]> record) {
    if (record.key() == null || !record.key().startsWith(KEY_PREFIX)) {
      return;
    } else if (record.value() == null) {
      byKey.remove(record.key());
      return;
    }
    try {
      String reason = JSON.readTree(record.value()).required("reason").asText();
      byKey.put(record.key(), new Refusal(reason, record.timestamp()));
    } catch (IOException e) {
      throw new IllegalArgumentException("it is not JSON", e);
    }
  }
}
