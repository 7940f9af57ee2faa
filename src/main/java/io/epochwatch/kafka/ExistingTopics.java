package io.epochwatch.kafka;

import io.epochwatch.failure.BadInputException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks and updates the settings of Epochwatch's topics that already exist at start-up. They may
 * have been created by an earlier run, by an administrator, or automatically by the brokers. {@link
 * Topics#ensure} uses it to refuse a topic whose cleanup policy would lose data.
 */
final class ExistingTopics {
  private static final Logger LOG = LoggerFactory.getLogger(ExistingTopics.class);

  private final Admin admin;
  private final KafkaSettings settings;
  private final Map<Topic, Config> configs = new EnumMap<>(Topic.class);

  /** Reads the topics' settings from the cluster. */
  ExistingTopics(Admin admin, KafkaSettings settings, List<Topic> topics)
      throws ExecutionException, InterruptedException {
    this.admin = admin;
    this.settings = settings;
    var answers = admin.describeConfigs(topics.stream().map(this::resource).toList()).values();
    List<String> unchecked = new ArrayList<>();
    for (Topic topic : topics) {
      try {
        configs.put(topic, Objects.requireNonNull(answers.get(resource(topic))).get());
      } catch (ExecutionException e) {
        if (e.getCause() instanceof UnknownTopicOrPartitionException) {
          // Another role created the topic a moment ago, and this broker does not know it yet.
          continue;
        }
        if (!TopicCreation.isRefusal(e)) {
          throw e;
        }
        configs.put(topic, new Config(List.of()));
        unchecked.add(settings.name(topic));
      }
    }
    if (!unchecked.isEmpty()) {
      LOG.warn(
          "Kafka does not show the settings of {}, so nothing says that they keep their records",
          String.join(", ", unchecked));
    }
  }

  /** Throws if any topic would lose records or state. The message names all such topics. */
  void requireSafe() {
    List<String> risks = new ArrayList<>();
    configs.forEach(
        (topic, config) -> {
          String dataLossRisk = TopicSettings.dataLossRisk(topic, config);
          if (dataLossRisk != null) {
            risks.add("topic " + settings.name(topic) + " " + dataLossRisk);
          }
        });
    if (!risks.isEmpty()) {
      throw new BadInputException(String.join(". Also, ", risks));
    }
  }

  /**
   * Applies the retention that the operator has configured, and our defaults where a topic has
   * none.
   */
  void updateSettings(int stationPartitions) throws ExecutionException, InterruptedException {
    for (Map.Entry<Topic, Config> found : configs.entrySet()) {
      Topic topic = found.getKey();
      Map<String, String> wanted =
          TopicSettings.wanted(settings, topic, topic.partitions(stationPartitions));
      for (String key : TopicSettings.operatorKeys(settings, topic)) {
        String value = wanted.get(key);
        if (value != null
            && !value.equals(TopicSettings.value(found.getValue(), key))
            && !set(topic, key, value)) {
          LOG.warn(
              "Kafka refuses {}={} for {}, which stays as it is", key, value, settings.name(topic));
        }
      }
      for (String key : TopicSettings.DEFAULTS_FOR_EXISTING_TOPICS) {
        String value = wanted.get(key);
        ConfigEntry present = found.getValue().get(key);
        if (value != null
            && present != null
            && present.source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG
            && !set(topic, key, value)) {
          LOG.debug("{} keeps the cluster's {}", settings.name(topic), key);
        }
      }
    }
  }

  /** Returns false if the cluster refuses. */
  private boolean set(Topic topic, String key, String value)
      throws ExecutionException, InterruptedException {
    AlterConfigOp change = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
    try {
      admin.incrementalAlterConfigs(Map.of(resource(topic), List.of(change))).all().get();
      return true;
    } catch (ExecutionException e) {
      if (TopicCreation.isRefusal(e)) {
        return false;
      }
      throw e;
    }
  }

  private ConfigResource resource(Topic topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, settings.name(topic));
  }
}
