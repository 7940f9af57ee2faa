package io.epochwatch.kafka.monitoring;

import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Detects that a topic was deleted, or deleted and created again, by comparing Kafka's topic ids
 * with those at start-up. The process must then stop. Kafka's clients would otherwise wait for the
 * topic for ever, or continue in the new one from meaningless offsets.
 */
final class TopicIdGuard {
  /**
   * A loss must be seen this many times in a row, since one broker's metadata may lag for a moment.
   */
  private static final int POLLS_TO_CONFIRM = 3;

  private final KafkaSettings settings;
  private final Map<String, Uuid> ids = new HashMap<>();
  private int pollsWithLoss;

  TopicIdGuard(KafkaSettings settings) {
    this.settings = settings;
  }

  /**
   * Returns the partition count of each topic whose id is unchanged.
   *
   * @throws UnavailableException once the loss of a topic is confirmed
   */
  Map<Topic, Integer> poll(Admin admin) throws ExecutionException, InterruptedException {
    List<Topic> all = List.of(Topic.values());
    var answers = admin.describeTopics(all.stream().map(settings::name).toList()).topicNameValues();
    Map<Topic, Integer> counts = new HashMap<>();
    for (Topic topic : all) {
      try {
        TopicDescription found = Objects.requireNonNull(answers.get(settings.name(topic))).get();
        if (ids.computeIfAbsent(found.name(), name -> found.topicId()).equals(found.topicId())) {
          counts.put(topic, found.partitions().size());
        }
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
    List<String> lost =
        Stream.of(Topic.values())
            .filter(topic -> !counts.containsKey(topic))
            .map(settings::name)
            .toList();
    pollsWithLoss = lost.isEmpty() ? 0 : pollsWithLoss + 1;
    if (pollsWithLoss >= POLLS_TO_CONFIRM) {
      throw new UnavailableException(
          "Kafka at %s has lost %s since the start. Start again, and what is missing is made anew"
              .formatted(
                  settings.servers(), counts.isEmpty() ? "all topics" : String.join(", ", lost)),
          null);
    }
    return counts;
  }
}
