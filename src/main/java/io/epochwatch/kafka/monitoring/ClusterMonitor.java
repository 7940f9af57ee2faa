package io.epochwatch.kafka.monitoring;

import static java.util.stream.Collectors.toSet;

import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.ClusterAdmin;
import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Polls Kafka every few seconds for deleted topics, for the processors' consumer lag, and for
 * stalled partitions. The results feed the metrics, the log and the health probes. While Kafka does
 * not answer, it reports no lag and no stalls.
 */
public final class ClusterMonitor implements AutoCloseable {
  /**
   * The time without progress after which a partition counts as stalled. It is longer than it takes
   * to reassign a dead processor's partitions and to abort its transaction.
   */
  public static final Duration STALL_TIMEOUT = Duration.ofSeconds(30);

  private static final Logger LOG = LoggerFactory.getLogger(ClusterMonitor.class);
  private static final int POLLS_PER_STALL_TIMEOUT = 6;

  private final KafkaSettings settings;
  private final Consumer<UnavailableException> onLoss;
  private final Admin admin;
  private final TopicIdGuard topicIds;
  private final StallTimer transactions;
  private final StallTimer restores;
  private final StallTimer inputs;
  private final MultiGauge gauge;
  private final List<Supplier<Map<TopicPartition, Long>>> restoring = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("watch", true));
  private final Future<?> timer;

  /**
   * For each input partition: the committed position, and the end offset when it was first seen.
   */
  private final Map<TopicPartition, InputOffsets> firstSeenAtPosition = new HashMap<>();

  private String lastFailure = "";
  private volatile boolean followsProgress;
  private volatile Map<String, Long> lag = Map.of();
  private volatile List<StalledPartition> stalls = List.of();

  private record InputOffsets(long position, long end) {}

  /**
   * Starts monitoring. The topics must exist.
   *
   * @param onLoss is called if a topic is deleted or replaced
   */
  public ClusterMonitor(
      KafkaSettings settings,
      Duration stallTimeout,
      MeterRegistry registry,
      Consumer<UnavailableException> onLoss) {
    this.settings = settings;
    this.onLoss = onLoss;
    admin = ClusterAdmin.admin(settings);
    topicIds = new TopicIdGuard(settings);
    transactions = new StallTimer(StalledPartition.Kind.TRANSACTION, stallTimeout);
    restores = new StallTimer(StalledPartition.Kind.RESTORE, stallTimeout);
    inputs = new StallTimer(StalledPartition.Kind.INPUT, stallTimeout);
    gauge =
        MultiGauge.builder("epochwatch.partition.stalled")
            .baseUnit("seconds")
            .description("How long a partition has stood still although something waits in it")
            .register(registry);
    long periodMillis = stallTimeout.toMillis() / POLLS_PER_STALL_TIMEOUT;
    timer = thread.scheduleWithFixedDelay(this::poll, 0, periodMillis, TimeUnit.MILLISECONDS);
  }

  /**
   * Turns on the polling for lag and stalls, which needs the Describe ACL on the processors'
   * groups.
   */
  public void followProgress() {
    followsProgress = true;
  }

  /** Registers a supplier of a processor's offset in each changelog that it is restoring. */
  public void followRestores(Supplier<Map<TopicPartition, Long>> positions) {
    restoring.add(positions);
  }

  public boolean isAlive() {
    return !timer.isDone();
  }

  /** Unread records by consumer group. */
  public Map<String, Long> lag() {
    return lag;
  }

  public List<StalledPartition> stalls() {
    return stalls;
  }

  /**
   * Whether any stall keeps an application's input from being read, or its output from being seen.
   */
  public boolean isStalled(StreamsApplication application) {
    Set<String> topics = application.outputs().stream().map(settings::name).collect(toSet());
    String input = settings.name(application.input());
    return stalls.stream()
        .anyMatch(
            stall ->
                stall.partition().topic().equals(input)
                    || (stall.kind() != StalledPartition.Kind.INPUT
                        && topics.contains(stall.partition().topic())));
  }

  private void poll() {
    try {
      Map<Topic, Integer> counts = topicIds.poll(admin);
      if (followsProgress) {
        update(PartitionOffsets.fetch(admin, settings, counts));
      }
    } catch (UnavailableException lost) {
      onLoss.accept(lost);
    } catch (ExecutionException | KafkaException e) {
      lag = Map.of();
      Stream.of(transactions, restores, inputs).forEach(StallTimer::reset);
      publish(List.of());
      failed(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void update(PartitionOffsets progress) {
    Map<TopicPartition, Long> positions = new HashMap<>();
    restoring.forEach(each -> positions.putAll(each.get()));
    long nowNanos = System.nanoTime();
    List<StalledPartition> found =
        new ArrayList<>(transactions.poll(progress.uncommitted(), nowNanos));
    found.addAll(restores.poll(positions, nowNanos));
    found.addAll(inputs.poll(waitingInput(progress), nowNanos));
    found.stream()
        .filter(stall -> !isAmong(stall, stalls))
        .forEach(
            stall ->
                LOG.warn("{}. See EpochwatchPartitionStalled in docs/alerts.md", stall.describe()));
    stalls.stream()
        .filter(stall -> !isAmong(stall, found))
        .forEach(stall -> LOG.info("{} moves again", stall.partition()));
    lag = progress.lag();
    publish(found);
  }

  /**
   * Returns the processors' position in each input partition that has records waiting. In a
   * transactional topic, markers and aborted records take offsets too, and a processor never
   * commits past its last real record. There, only offsets added since the position last moved
   * count as waiting.
   */
  private Map<TopicPartition, Long> waitingInput(PartitionOffsets progress) {
    Set<String> transactional =
        Stream.of(Topic.values())
            .filter(Topic::isTransactional)
            .map(settings::name)
            .collect(toSet());
    Map<TopicPartition, Long> waiting = new HashMap<>();
    progress
        .unread()
        .forEach(
            (partition, position) -> {
              InputOffsets now =
                  new InputOffsets(position, progress.ends().getOrDefault(partition, 0L));
              InputOffsets first =
                  firstSeenAtPosition.merge(
                      partition, now, (old, same) -> old.position == position ? old : now);
              if (!transactional.contains(partition.topic()) || now.end > first.end) {
                waiting.put(partition, position);
              }
            });
    return waiting;
  }

  private static boolean isAmong(StalledPartition stall, List<StalledPartition> others) {
    return others.stream()
        .anyMatch(
            other -> other.kind() == stall.kind() && other.partition().equals(stall.partition()));
  }

  private void publish(List<StalledPartition> found) {
    stalls = List.copyOf(found);
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    for (StalledPartition stall : found) {
      Tags tags =
          Tags.of("kind", stall.kind().key())
              .and("topic", stall.partition().topic())
              .and("partition", Integer.toString(stall.partition().partition()));
      rows.add(MultiGauge.Row.of(tags, stall.seconds()));
    }
    gauge.register(rows, true);
  }

  /** Logs a lasting failure, such as a missing ACL, once. Outages are reported elsewhere. */
  private void failed(Exception failure) {
    String message = String.valueOf(KafkaFailure.of(settings, failure).getMessage());

    if (!KafkaFailure.isTransient(failure)
        && !thread.isShutdown()
        && !message.equals(lastFailure)) {
      lastFailure = message;
      LOG.warn("lag and stalls cannot be watched: {}", message);
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    admin.close(Duration.ZERO);
  }
}
