package io.epochwatch.kafka.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the detection of stalled partitions and of lost topics. */
class ClusterMonitorTest {
  @Test
  void onlyAPartitionThatWaitsAtOneOffsetForTooLongIsAStall() {
    TopicPartition partition = new TopicPartition("gnss.epochs", 3);
    StallTimer timer = new StallTimer(StalledPartition.Kind.INPUT, Duration.ofSeconds(30));

    assertThat(timer.poll(Map.of(partition, 5L), seconds(0))).isEmpty();
    assertThat(timer.poll(Map.of(partition, 6L), seconds(40))).isEmpty();
    assertThat(timer.poll(Map.of(), seconds(50))).isEmpty();
    assertThat(timer.poll(Map.of(partition, 6L), seconds(80))).isEmpty();
    assertThat(timer.poll(Map.of(partition, 6L), seconds(109))).isEmpty();
    assertThat(timer.poll(Map.of(partition, 6L), seconds(115)))
        .containsExactly(new StalledPartition(StalledPartition.Kind.INPUT, partition, 6, 35));
  }

  @Test
  @Tag("long")
  void aBrokerThatComesBackWholeIsNoLossAndOneThatComesBackEmptyIs(@TempDir Path data)
      throws Exception {
    int port = Tools.freePort();
    KafkaSettings kafka = KafkaSettings.of("127.0.0.1:" + port).withPartitions(1);
    List<UnavailableException> losses = new CopyOnWriteArrayList<>();
    EmbeddedBroker broker = EmbeddedBroker.start(data.resolve("first"), port);
    Topics.ensure(kafka);
    try (ClusterMonitor monitor =
        new ClusterMonitor(kafka, Duration.ofSeconds(3), new SimpleMeterRegistry(), losses::add)) {
      monitor.followProgress();
      await().atMost(Monitor.PATIENCE).until(() -> !monitor.lag().isEmpty());
      broker.close();
      await().atMost(Monitor.PATIENCE).until(() -> monitor.lag().isEmpty());
      broker = EmbeddedBroker.start(data.resolve("first"), port);
      await().atMost(Monitor.PATIENCE).until(() -> !monitor.lag().isEmpty());
      assertThat(losses).isEmpty();

      broker.close();
      broker = EmbeddedBroker.start(data.resolve("empty"), port);

      await().atMost(Monitor.PATIENCE).until(() -> !losses.isEmpty());
      assertThat(losses.get(0)).hasMessageContaining("has lost all topics");
    } finally {
      broker.close();
    }
  }

  private static long seconds(long seconds) {
    return TimeUnit.SECONDS.toNanos(seconds);
  }
}
