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

/** Creates topics. Where a cluster refuses a setting, as managed ones do, its own value stands. */
final class TopicCreation {
  private static final Logger LOG = LoggerFactory.getLogger(TopicCreation.class);

  /** From this many copies on, a write waits for two and still outlasts the loss of one broker. */
  private static final int SAFE_COPIES = 3;

  private final Admin admin;
  private final KafkaSettings settings;
  private final Set<String> refusedKeys = new TreeSet<>();

  TopicCreation(Admin admin, KafkaSettings settings) {
    this.admin = admin;
    this.settings = settings;
  }

  /** Whether a cluster has said no to a setting or to the right, and will say so again. */
  static boolean isRefusal(ExecutionException failure) {
    Throwable cause = failure.getCause();
    return cause instanceof PolicyViolationException
        || cause instanceof InvalidConfigurationException
        || cause instanceof InvalidRequestException;
  }

  /**
   * @param spread the partitions of each topic that has more than one
   */
  void create(List<Topic> missing, int spread) throws ExecutionException, InterruptedException {
    if (missing.isEmpty()) {
      return;
    }
    Integer copies = settings.replication() != null ? settings.replication() : usualCopies();
    List<NewTopic> topics = new ArrayList<>();
    for (Topic topic : missing) {
      int partitions = topic.partitions(spread);
      Map<String, String> config = TopicSettings.wanted(settings, topic, partitions);
      if (copies != null) {
        config.put(MIN_IN_SYNC_REPLICAS_CONFIG, copies >= SAFE_COPIES ? "2" : "1");
      }
      topics.add(definition(settings.name(topic), partitions, copies, config));
    }
    Map<String, KafkaFuture<Void>> answers = admin.createTopics(topics).values();
    for (NewTopic topic : topics) {
      try {
        await(Objects.requireNonNull(answers.get(topic.name())));
      } catch (ExecutionException e) {
        if (e.getCause() instanceof InvalidReplicationFactorException) {
          throw new BadInputException(
              "Kafka at %s has too few brokers for %s copies of a topic; start the others, or set kafka.replication"
                  .formatted(settings.servers(), copies == null ? "its usual number of" : copies),
              e);
        } else if (e.getCause() instanceof AuthorizationException) {
          throw new BadInputException(
              "Kafka at %s hides topic %s or forbids creating it ('epochwatch acls' lists the rights that each role needs)"
                  .formatted(settings.servers(), topic.name()),
              e);
        } else if (!isRefusal(e)) {
          throw e;
        }
        await(admin.createTopics(List.of(acceptable(topic, copies))).all());
      }
    }
    if (!refusedKeys.isEmpty()) {
      LOG.warn(
          "Kafka refuses these topic settings, so its own apply: {}",
          String.join(", ", refusedKeys));
    }
  }

  /**
   * As many copies as the cluster keeps of its consumers' positions, up to three, or its default if
   * that is more. The brokers that happen to be up say nothing of what is meant to be.
   *
   * @return null if the cluster does not tell, which leaves the choice to it
   */
  private @Nullable Integer usualCopies() throws ExecutionException, InterruptedException {
    String any = admin.describeCluster().nodes().get().iterator().next().idString();
    ConfigResource broker = new ConfigResource(ConfigResource.Type.BROKER, any);
    try {
      Config config =
          Objects.requireNonNull(admin.describeConfigs(List.of(broker)).all().get().get(broker));
      int own = Integer.parseInt(TopicSettings.value(config, "offsets.topic.replication.factor"));
      int usual = Integer.parseInt(TopicSettings.value(config, "default.replication.factor"));
      return Math.max(usual, Math.min(SAFE_COPIES, own));
    } catch (NumberFormatException hidden) {
      return null;
    } catch (ExecutionException e) {
      if (isRefusal(e)) {
        return null;
      }
      throw e;
    }
  }

  /** Finds by trial which of the settings the cluster takes. Its refusal is only prose. */
  private NewTopic acceptable(NewTopic topic, @Nullable Integer wantedCopies)
      throws ExecutionException, InterruptedException {
    Map<String, String> tuning = new TreeMap<>(topic.configs());
    Map<String, String> taken = new TreeMap<>();
    taken.put(CLEANUP_POLICY_CONFIG, tuning.remove(CLEANUP_POLICY_CONFIG));
    Integer copies = wantedCopies;
    if (settings.replication() == null
        && !takes(definition(topic.name(), topic.numPartitions(), copies, taken))) {
      copies = null;
      tuning.remove(MIN_IN_SYNC_REPLICAS_CONFIG);
      refusedKeys.add("the replication factor");
    }
    for (Map.Entry<String, String> setting : tuning.entrySet()) {
      taken.put(setting.getKey(), setting.getValue());
      if (!takes(definition(topic.name(), topic.numPartitions(), copies, taken))) {
        taken.remove(setting.getKey());
        refusedKeys.add(setting.getKey());
      }
    }
    return definition(topic.name(), topic.numPartitions(), copies, taken);
  }

  private boolean takes(NewTopic topic) throws ExecutionException, InterruptedException {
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
      String name, int partitions, @Nullable Integer copies, Map<String, String> config) {
    return new NewTopic(
            name, Optional.of(partitions), Optional.ofNullable(copies).map(Integer::shortValue))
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
