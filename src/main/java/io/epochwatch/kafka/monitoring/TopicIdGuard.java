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
 * Notices when a topic is no longer the one that the roles started on. Kafka's clients would wait
 * for it for ever, or go on in a new one of that name from offsets that mean nothing there.
 */
final class TopicIdGuard {
  /** One broker may be behind the others for a moment. */
  private static final int LOOKS_TO_BE_SURE = 3;

  private final KafkaSettings settings;
  private final Map<String, Uuid> ids = new HashMap<>();
  private int looksWithLoss;

  TopicIdGuard(KafkaSettings settings) {
    this.settings = settings;
  }

  /**
   * Returns the partition count of each topic that is as it was.
   *
   * @throws UnavailableException once it is sure that one has gone
   */
  Map<Topic, Integer> look(Admin admin) throws ExecutionException, InterruptedException {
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
    looksWithLoss = lost.isEmpty() ? 0 : looksWithLoss + 1;
    if (looksWithLoss >= LOOKS_TO_BE_SURE) {
      throw new UnavailableException(
          "Kafka at %s has lost %s since the start. Start again, and what is missing is made anew"
              .formatted(
                  settings.servers(), counts.isEmpty() ? "all topics" : String.join(", ", lost)),
          null);
    }
    return counts;
  }
}
