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
 * Asks Kafka every few seconds whether the topics are still there, how far the processors are
 * behind, and what stands still. While Kafka cannot tell, there is neither lag nor a stall.
 */
public final class ClusterMonitor implements AutoCloseable {
  /** Longer than a dead processor's partitions take to move, and its transaction to be aborted. */
  public static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final Logger LOG = LoggerFactory.getLogger(ClusterMonitor.class);
  private static final int LOOKS_PER_PATIENCE = 6;

  private final KafkaSettings settings;
  private final Consumer<UnavailableException> onLoss;
  private final Admin admin;
  private final TopicIdGuard identity;
  private final StallTimer transactions;
  private final StallTimer restores;
  private final StallTimer inputs;
  private final MultiGauge gauge;
  private final List<Supplier<Map<TopicPartition, Long>>> restoring = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("watch", true));
  private final Future<?> timer;

  /** In each input that transactions write: its end when the processors last moved. */
  private final Map<TopicPartition, Standing> standings = new HashMap<>();

  private String lastFailure = "";
  private volatile boolean followsProgress;
  private volatile Map<String, Long> lag = Map.of();
  private volatile List<StalledPartition> stalls = List.of();

  private record Standing(long position, long end) {}

  /**
   * Starts to watch topics that exist.
   *
   * @param onLoss is told if one of them goes
   */
  public ClusterMonitor(
      KafkaSettings settings,
      Duration patience,
      MeterRegistry registry,
      Consumer<UnavailableException> onLoss) {
    this.settings = settings;
    this.onLoss = onLoss;
    admin = ClusterAdmin.admin(settings);
    identity = new TopicIdGuard(settings);
    transactions = new StallTimer(StalledPartition.Kind.TRANSACTION, patience);
    restores = new StallTimer(StalledPartition.Kind.RESTORE, patience);
    inputs = new StallTimer(StalledPartition.Kind.INPUT, patience);
    gauge =
        MultiGauge.builder("epochwatch.partition.stalled")
            .baseUnit("seconds")
            .description("How long a partition has stood still although something waits in it")
            .register(registry);
    long periodMillis = patience.toMillis() / LOOKS_PER_PATIENCE;
    timer = thread.scheduleWithFixedDelay(this::look, 0, periodMillis, TimeUnit.MILLISECONDS);
  }

  /** From now on it also asks for lag and stalls, which takes the right to describe the groups. */
  public void followProgress() {
    followsProgress = true;
  }

  /** Adds a processor's place in each changelog that it is restoring. */
  public void followRestores(Supplier<Map<TopicPartition, Long>> places) {
    restoring.add(places);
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
  public boolean standsStill(StreamsApplication application) {
    Set<String> topics = application.outputs().stream().map(settings::name).collect(toSet());
    String input = settings.name(application.input());
    return stalls.stream()
        .anyMatch(
            stall ->
                stall.partition().topic().equals(input)
                    || (stall.kind() != StalledPartition.Kind.INPUT
                        && topics.contains(stall.partition().topic())));
  }

  private void look() {
    try {
      Map<Topic, Integer> counts = identity.look(admin);
      if (followsProgress) {
        take(PartitionOffsets.ask(admin, settings, counts));
      }
    } catch (UnavailableException lost) {
      onLoss.accept(lost);
    } catch (ExecutionException | KafkaException e) {
      lag = Map.of();
      Stream.of(transactions, restores, inputs).forEach(StallTimer::reset);
      show(List.of());
      failed(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void take(PartitionOffsets progress) {
    Map<TopicPartition, Long> places = new HashMap<>();
    restoring.forEach(each -> places.putAll(each.get()));
    long nowNanos = System.nanoTime();
    List<StalledPartition> found =
        new ArrayList<>(transactions.look(progress.uncommitted(), nowNanos));
    found.addAll(restores.look(places, nowNanos));
    found.addAll(inputs.look(waitingInput(progress), nowNanos));
    found.stream()
        .filter(stall -> !isAmong(stall, stalls))
        .forEach(
            stall ->
                LOG.warn("{}. See EpochwatchPartitionStalled in docs/alerts.md", stall.describe()));
    stalls.stream()
        .filter(stall -> !isAmong(stall, found))
        .forEach(stall -> LOG.info("{} moves again", stall.partition()));
    lag = progress.lag();
    show(found);
  }

  /**
   * Markers and aborted records take offsets too, and a processor commits none past its last
   * record. So in a topic that transactions write, only what has come since is sure to be waiting.
   */
  private Map<TopicPartition, Long> waitingInput(PartitionOffsets progress) {
    Set<String> marked =
        Stream.of(Topic.values())
            .filter(Topic::isTransactional)
            .map(settings::name)
            .collect(toSet());
    Map<TopicPartition, Long> waiting = new HashMap<>();
    progress
        .unread()
        .forEach(
            (partition, position) -> {
              Standing now = new Standing(position, progress.ends().getOrDefault(partition, 0L));
              Standing first =
                  standings.merge(
                      partition, now, (old, same) -> old.position == position ? old : now);
              if (!marked.contains(partition.topic()) || now.end > first.end) {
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

  private void show(List<StalledPartition> found) {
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

  /** An outage shows elsewhere. Anything else, such as a missing right, is told once. */
  private void failed(Exception failure) {
    String message = String.valueOf(KafkaFailure.of(settings, failure).getMessage());

    if (!KafkaFailure.mayPass(failure) && !thread.isShutdown() && !message.equals(lastFailure)) {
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
