package io.epochwatch.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;

import io.epochwatch.failure.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates Epochwatch's missing topics. Managed Kafka services refuse some topic settings, so a
 * refused topic is created again with only the settings that the cluster accepts. One warning lists
 * the others.
 */
final class TopicCreation {
  private static final Logger LOG = LoggerFactory.getLogger(TopicCreation.class);

  /**
   * With this many replicas, a write can wait for two and still succeed while one broker is down.
   */
  private static final int SAFE_REPLICAS = 3;

  private final Admin admin;
  private final KafkaSettings settings;
  private final Set<String> refusedKeys = new TreeSet<>();

  TopicCreation(Admin admin, KafkaSettings settings) {
    this.admin = admin;
    this.settings = settings;
  }

  /**
   * Whether the cluster rejected the request by its policy or as invalid, so that a retry is
   * useless.
   */
  static boolean isRefusal(ExecutionException failure) {
    Throwable cause = failure.getCause();
    return cause instanceof PolicyViolationException
        || cause instanceof InvalidConfigurationException
        || cause instanceof InvalidRequestException;
  }

  /**
   * Creates the topics. Those that are not single-partition topics get {@code stationPartitions}.
   */
  void create(List<Topic> missing, int stationPartitions)
      throws ExecutionException, InterruptedException {
    if (missing.isEmpty()) {
      return;
    }
    Integer replicas = settings.replication() != null ? settings.replication() : defaultReplicas();
    List<NewTopic> topics = new ArrayList<>();
    for (Topic topic : missing) {
      int partitions = topic.partitions(stationPartitions);
      Map<String, String> config = TopicSettings.wanted(settings, topic, partitions);
      if (replicas != null) {
        config.put(MIN_IN_SYNC_REPLICAS_CONFIG, replicas >= SAFE_REPLICAS ? "2" : "1");
      }
      topics.add(definition(settings.name(topic), partitions, replicas, config));
    }
    Map<String, KafkaFuture<Void>> answers = admin.createTopics(topics).values();
    for (NewTopic topic : topics) {
      try {
        await(Objects.requireNonNull(answers.get(topic.name())));
      } catch (ExecutionException e) {
        if (e.getCause() instanceof InvalidReplicationFactorException) {
          throw new BadInputException(
              "Kafka at %s has too few brokers for %s copies of a topic; start the others, or set kafka.replication"
                  .formatted(
                      settings.servers(), replicas == null ? "its usual number of" : replicas),
              e);
        } else if (e.getCause() instanceof AuthorizationException) {
          throw new BadInputException(
              "Kafka at %s hides topic %s or forbids creating it ('epochwatch acls' lists the rights that each role needs)"
                  .formatted(settings.servers(), topic.name()),
              e);
        } else if (!isRefusal(e)) {
          throw e;
        }
        await(admin.createTopics(List.of(withAcceptedSettings(topic, replicas))).all());
      }
    }
    if (!refusedKeys.isEmpty()) {
      LOG.warn(
          "Kafka refuses these topic settings, so its own apply: {}",
          String.join(", ", refusedKeys));
    }
  }

  /**
   * Chooses the replication factor: that of the cluster's offsets topic, up to three, or the
   * cluster's default if that is higher. The number of live brokers is not used, since some may be
   * down.
   *
   * @return null if the cluster hides these settings, in which case it chooses
   */
  private @Nullable Integer defaultReplicas() throws ExecutionException, InterruptedException {
    String any = admin.describeCluster().nodes().get().iterator().next().idString();
    ConfigResource broker = new ConfigResource(ConfigResource.Type.BROKER, any);
    try {
      Config config =
          Objects.requireNonNull(admin.describeConfigs(List.of(broker)).all().get().get(broker));
      int own = Integer.parseInt(TopicSettings.value(config, "offsets.topic.replication.factor"));
      int usual = Integer.parseInt(TopicSettings.value(config, "default.replication.factor"));
      return Math.max(usual, Math.min(SAFE_REPLICAS, own));
    } catch (NumberFormatException hidden) {
      return null;
    } catch (ExecutionException e) {
      if (isRefusal(e)) {
        return null;
      }
      throw e;
    }
  }

  /**
   * Finds the settings that the cluster accepts by validating them one at a time. A refusal is free
   * text, so it does not reliably name the setting.
   */
  private NewTopic withAcceptedSettings(NewTopic topic, @Nullable Integer wantedReplicas)
      throws ExecutionException, InterruptedException {
    Map<String, String> tuning = new TreeMap<>(topic.configs());
    Map<String, String> accepted = new TreeMap<>();
    accepted.put(CLEANUP_POLICY_CONFIG, tuning.remove(CLEANUP_POLICY_CONFIG));
    Integer replicas = wantedReplicas;
    if (settings.replication() == null
        && !accepts(definition(topic.name(), topic.numPartitions(), replicas, accepted))) {
      replicas = null;
      tuning.remove(MIN_IN_SYNC_REPLICAS_CONFIG);
      refusedKeys.add("the replication factor");
    }
    for (Map.Entry<String, String> setting : tuning.entrySet()) {
      accepted.put(setting.getKey(), setting.getValue());
      if (!accepts(definition(topic.name(), topic.numPartitions(), replicas, accepted))) {
        accepted.remove(setting.getKey());
        refusedKeys.add(setting.getKey());
      }
    }
    return definition(topic.name(), topic.numPartitions(), replicas, accepted);
  }

  private boolean accepts(NewTopic topic) throws ExecutionException, InterruptedException {
    try {
      await(admin.createTopics(List.of(topic), new CreateTopicsOptions().validateOnly(true)).all());
      return true;
    } catch (ExecutionException e) {
      if (isRefusal(e)) {
        return false;
      }
      throw e;
    }
  }

  private static NewTopic definition(
      String name, int partitions, @Nullable Integer replicas, Map<String, String> config) {
    return new NewTopic(
            name, Optional.of(partitions), Optional.ofNullable(replicas).map(Integer::shortValue))
        .configs(Map.copyOf(config));
  }

  /** Another role may create the same topic at the same moment. */
  private static void await(KafkaFuture<Void> creation)
      throws ExecutionException, InterruptedException {
    try {
      creation.get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
  }
}
