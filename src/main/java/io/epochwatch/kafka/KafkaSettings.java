package io.epochwatch.kafka;

import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * The address and login of a Kafka cluster, and the settings for Epochwatch's topics on it. All
 * producers and consumers take their properties from here. They use {@code byte[]} values, so that
 * the reader, and not the client, deals with a record that cannot be decoded.
 *
 * @param servers the bootstrap servers
 * @param prefix is put before the name of every topic, group and transactional id
 * @param clientProperties the operator's TLS, SASL and tuning properties, which override our
 *     defaults
 * @param partitions null keeps the existing count, or uses {@link Topics#DEFAULT_PARTITIONS}
 * @param replication the replication factor; null follows the cluster's own settings
 * @param retention how long epochs are kept; null leaves it unchanged, or two days for a new topic
 * @param diskCapBytes the disk space that the topics share; null for no limit
 */
public record KafkaSettings(
    String servers,
    String prefix,
    Map<String, String> clientProperties,
    @Nullable Integer partitions,
    @Nullable Integer replication,
    @Nullable Duration retention,
    @Nullable Long diskCapBytes) {

  /**
   * A dead member's partitions move after this time. Even with the limit on the rate of new
   * connections, a dead ingester's stations are then back within 30 s.
   */
  private static final int SESSION_MILLIS = 10_000;

  /** A member learns of a rebalance with its next heartbeat, so this bounds the delay of one. */
  private static final int GROUP_HEARTBEAT_MILLIS = 1_000;

  /**
   * The {@code retry.backoff.ms} of a group's member. Its heartbeat thread wakes at this interval
   * even when it has nothing to do.
   */
  public static final int MEMBER_BACKOFF_MILLIS = 500;

  public KafkaSettings {
    clientProperties = Map.copyOf(clientProperties);
  }

  public static KafkaSettings of(String servers) {
    return new KafkaSettings(servers, "", Map.of(), null, null, null, null);
  }

  public KafkaSettings withPartitions(int count) {
    return new KafkaSettings(
        servers, prefix, clientProperties, count, replication, retention, diskCapBytes);
  }

  public KafkaSettings withPrefix(String other) {
    return new KafkaSettings(
        servers, other, clientProperties, partitions, replication, retention, diskCapBytes);
  }

  /** The topic's name on this cluster. */
  public String name(Topic topic) {
    return prefix + topic.plainName();
  }

  /** The application's id on this cluster. */
  public String id(StreamsApplication application) {
    return group(application.plainId());
  }

  /** A consumer group's id on this cluster. */
  public String group(String plainId) {
    return prefix + plainId;
  }

  /**
   * Returns the properties of an idempotent producer that waits for all replicas and retries for
   * ever.
   */
  public Properties producer() {
    Properties properties =
        client(
            Map.of(
                ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, StringSerializer.class,
                ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class,
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10,
                ProducerConfig.LINGER_MS_CONFIG, 5));
    if (partitions != null) {
      properties.put(ProducerConfig.PARTITIONER_CLASS_CONFIG, FixedCountPartitioner.class);
      properties.put(FixedCountPartitioner.COUNT, partitions);
    }
    return properties;
  }

  /**
   * Returns the properties of a {@code read_committed} consumer that has no group and stores no
   * offsets.
   */
  public Properties consumer() {
    return client(
        Map.of(
            ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG,
            StringDeserializer.class,
            ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG,
            ByteArrayDeserializer.class,
            ConsumerConfig.ISOLATION_LEVEL_CONFIG,
            "read_committed",
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
            "earliest",
            ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
            false,
            ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
            false));
  }

  /**
   * Returns the properties of a consumer that joins a group in order to own partitions, and stores
   * no offsets. With cooperative assignment, a rebalance leaves the partitions that do not move
   * alone.
   *
   * @param group the group's id without the prefix
   * @param instanceId for static membership: a restarted process gets its partitions back at once
   */
  public Properties groupMember(String group, @Nullable String instanceId) {
    Properties properties = consumer();
    properties.put(ConsumerConfig.GROUP_ID_CONFIG, group(group));
    properties.put(ConsumerConfig.GROUP_PROTOCOL_CONFIG, "classic");
    properties.put(
        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
        CooperativeStickyAssignor.class.getName());
    properties.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, SESSION_MILLIS);
    properties.putIfAbsent(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, GROUP_HEARTBEAT_MILLIS);
    properties.putIfAbsent(ConsumerConfig.RETRY_BACKOFF_MS_CONFIG, MEMBER_BACKOFF_MILLIS);
    if (instanceId != null) {
      properties.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instanceId);
    }
    return properties;
  }

  /** Returns the caller's defaults, overridden by the operator's client properties. */
  public Properties client(Map<String, ?> defaults) {
    Properties properties = new Properties();
    properties.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    properties.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
    properties.putAll(defaults);
    properties.putAll(clientProperties);
    properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
    return properties;
  }

  /** Leaves out the client properties, which may hold passwords. */
  @Override
  public String toString() {
    return "KafkaSettings[" + servers + "]";
  }
}
