package io.epochwatch.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/**
 * A topic's id and the range of offsets in each of its partitions, at one moment. The writer of
 * periodic reports uses it to check that the offsets it has saved are still valid.
 *
 * @param id changes when the topic is deleted and created again
 */
public record TopicExtent(
    String id, Map<Integer, Long> firstOffsets, Map<Integer, Long> endOffsets) {
  /** Asks the cluster. */
  public static TopicExtent of(KafkaSettings settings, Topic topic) {
    String name = settings.name(topic);
    return ClusterAdmin.call(
        settings,
        admin -> {
          TopicDescription described =
              Objects.requireNonNull(
                  admin.describeTopics(List.of(name)).allTopicNames().get().get(name));
          return new TopicExtent(
              described.topicId().toString(),
              offsets(admin, described, OffsetSpec.earliest()),
              offsets(admin, described, OffsetSpec.latest()));
        });
  }

  private static Map<Integer, Long> offsets(Admin admin, TopicDescription topic, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    topic
        .partitions()
        .forEach(each -> asked.put(new TopicPartition(topic.name(), each.partition()), which));
    Map<Integer, Long> offsets = new HashMap<>();
    admin
        .listOffsets(asked)
        .all()
        .get()
        .forEach((partition, found) -> offsets.put(partition.partition(), found.offset()));
    return offsets;
  }
}
