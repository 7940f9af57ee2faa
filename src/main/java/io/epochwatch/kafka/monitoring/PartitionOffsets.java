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
 * A snapshot of the offsets from which {@link ClusterMonitor} works out consumer lag and stalls.
 *
 * @param lag the number of unread records of each application, by its id
 * @param uncommitted the last stable offset of each partition that has an open transaction
 * @param unread the processors' committed position in each input partition that has unread records
 * @param ends the last stable offset of every partition, which is where a reader of committed
 *     records stops
 */
record PartitionOffsets(
    Map<String, Long> lag,
    Map<TopicPartition, Long> uncommitted,
    Map<TopicPartition, Long> unread,
    Map<TopicPartition, Long> ends) {

  /**
   * Fetches the offsets from the cluster.
   *
   * @param counts each topic's number of partitions
   */
  static PartitionOffsets fetch(Admin admin, KafkaSettings settings, Map<Topic, Integer> counts)
      throws ExecutionException, InterruptedException {
    Predicate<Topic> isInput =
        topic -> Stream.of(StreamsApplication.values()).anyMatch(each -> each.input() == topic);
    List<TopicPartition> all = partitions(settings, counts, isInput.or(Topic::isTransactional));
    // The log end is fetched first, so that records committed between the two requests cannot
    // look like an open transaction.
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
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, which));
    Map<TopicPartition, Long> answer = new HashMap<>();
    if (!request.isEmpty()) {
      admin
          .listOffsets(request, new ListOffsetsOptions(level))
          .all()
          .get()
          .forEach((partition, at) -> answer.put(partition, at.offset()));
    }
    return answer;
  }
}
