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

/** The topics that an earlier start, an administrator or the brokers themselves have made. */
final class ExistingTopics {
  private static final Logger LOG = LoggerFactory.getLogger(ExistingTopics.class);

  private final Admin admin;
  private final KafkaSettings settings;
  private final Map<Topic, Config> configs = new EnumMap<>(Topic.class);

  /** Reads their settings. */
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
          // Another role has made it a moment ago, and not every broker has heard yet.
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

  /** Refuses them, all in one message, if any would lose records or state. */
  void requireSafe() {
    List<String> dangers = new ArrayList<>();
    configs.forEach(
        (topic, config) -> {
          String danger = TopicSettings.danger(topic, config);
          if (danger != null) {
            dangers.add("topic " + settings.name(topic) + " " + danger);
          }
        });
    if (!dangers.isEmpty()) {
      throw new BadInputException(String.join(". Also, ", dangers));
    }
  }

  /** Applies what the operator has chosen, and the defaults that earlier releases did not set. */
  void renew(int spread) throws ExecutionException, InterruptedException {
    for (Map.Entry<Topic, Config> found : configs.entrySet()) {
      Topic topic = found.getKey();
      Map<String, String> wanted = TopicSettings.wanted(settings, topic, topic.partitions(spread));
      for (String key : TopicSettings.chosen(settings, topic)) {
        String value = wanted.get(key);
        if (value != null
            && !value.equals(TopicSettings.value(found.getValue(), key))
            && !set(topic, key, value)) {
          LOG.warn(
              "Kafka refuses {}={} for {}, which stays as it is", key, value, settings.name(topic));
        }
      }
      for (String key : TopicSettings.LATER_DEFAULTS) {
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
