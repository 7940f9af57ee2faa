package io.epochwatch.kafka;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Asks Kafka every few seconds how many records the processors have yet to read. */
public final class LagWatch implements AutoCloseable {
  private static final long PERIOD_SECONDS = 5;

  private final Admin admin;
  private final String group;
  private final List<TopicPartition> partitions = new ArrayList<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("lag", true));
  private volatile Map<String, Long> lag = Map.of();

  public LagWatch(KafkaSettings settings, int partitionCount) {
    for (int partition = 0; partition < partitionCount; partition++) {
      partitions.add(new TopicPartition(settings.name(Topic.EPOCHS), partition));
    }
    group = settings.id(Application.STATIONS);
    admin = Cluster.admin(settings);
    var unused = timer.scheduleWithFixedDelay(this::ask, 1, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  /** Unread records by consumer group; empty while Kafka cannot tell. */
  public Map<String, Long> lag() {
    return lag;
  }

  private void ask() {
    try {
      Map<TopicPartition, Long> ends = offsets(OffsetSpec.latest());
      Map<TopicPartition, Long> read = offsets(OffsetSpec.earliest());
      admin
          .listConsumerGroupOffsets(group)
          .partitionsToOffsetAndMetadata()
          .get()
          .forEach(
              (partition, at) ->
                  read.computeIfPresent(
                      partition,
                      (same, first) -> at == null ? first : Math.max(first, at.offset())));
      long unread = 0;
      for (TopicPartition partition : partitions) {
        unread += Math.max(0, ends.getOrDefault(partition, 0L) - read.getOrDefault(partition, 0L));
      }
      lag = Map.of(group, unread);
    } catch (ExecutionException | KafkaException e) {
      lag = Map.of();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Map<TopicPartition, Long> offsets(OffsetSpec which)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> question = new HashMap<>();
    partitions.forEach(partition -> question.put(partition, which));
    Map<TopicPartition, Long> answer = new HashMap<>();
    admin.listOffsets(question).all().get().forEach((part, at) -> answer.put(part, at.offset()));
    return answer;
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
