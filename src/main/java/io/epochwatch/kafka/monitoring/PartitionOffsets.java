package io.epochwatch.kafka.monitoring;

import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Where the partitions stand at one moment.
 *
 * @param lag the unread records of each application, by its id
 * @param uncommitted the end of what is committed, in each partition that goes on beyond it
 * @param unread the processors' position, in each partition of an input that goes on beyond it
 * @param ends of what is committed
 */
record PartitionOffsets(
    Map<String, Long> lag,
    Map<TopicPartition, Long> uncommitted,
    Map<TopicPartition, Long> unread,
    Map<TopicPartition, Long> ends) {

  /**
   * Asks the cluster.
   *
   * @param counts each topic's partitions
   */
  static PartitionOffsets ask(Admin admin, KafkaSettings settings, Map<Topic, Integer> counts)
      throws ExecutionException, InterruptedException {
    Predicate<Topic> isInput =
        topic -> Stream.of(StreamsApplication.values()).anyMatch(each -> each.input() == topic);
    List<TopicPartition> all = partitions(settings, counts, isInput.or(Topic::isTransactional));
    // In this order, so that a commit between the two answers hides nothing that is stuck.
    Map<TopicPartition, Long> written =
        offsets(admin, all, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    Map<TopicPartition, Long> ends =
        offsets(admin, all, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    PartitionOffsets progress =
        new PartitionOffsets(new HashMap<>(), new HashMap<>(ends), new HashMap<>(), ends);
    progress
        .uncommitted
        .entrySet()
        .removeIf(end -> end.getValue() >= written.getOrDefault(end.getKey(), 0L));
    for (StreamsApplication application : StreamsApplication.values()) {
      List<TopicPartition> input = partitions(settings, counts, application.input()::equals);
      progress.addPositions(admin, settings.id(application), input);
    }
    return progress;
  }

  private void addPositions(Admin admin, String group, List<TopicPartition> input)
      throws ExecutionException, InterruptedException {
    var committed = admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get();
    lag.put(group, 0L);
    offsets(admin, input, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED)
        .forEach(
            (partition, first) -> {
              var stored = committed.get(partition);
              long position = stored == null ? first : Math.max(first, stored.offset());
              long waiting = ends.getOrDefault(partition, 0L) - position;
              if (waiting > 0) {
                lag.merge(group, waiting, Long::sum);
                unread.put(partition, position);
              }
            });
  }

  private static List<TopicPartition> partitions(
      KafkaSettings settings, Map<Topic, Integer> counts, Predicate<Topic> which) {
    return counts.entrySet().stream()
        .filter(topic -> which.test(topic.getKey()))
        .flatMap(
            topic ->
                IntStream.range(0, topic.getValue())
                    .mapToObj(number -> new TopicPartition(settings.name(topic.getKey()), number)))
        .toList();
  }

  private static Map<TopicPartition, Long> offsets(
      Admin admin, List<TopicPartition> partitions, OffsetSpec which, IsolationLevel level)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> question = new HashMap<>();
    partitions.forEach(partition -> question.put(partition, which));
    Map<TopicPartition, Long> answer = new HashMap<>();
    if (!question.isEmpty()) {
      admin
          .listOffsets(question, new ListOffsetsOptions(level))
          .all()
          .get()
          .forEach((partition, at) -> answer.put(partition, at.offset()));
    }
    return answer;
  }
}
