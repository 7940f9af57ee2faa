package io.epochwatch.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.failure.LaterFormatException;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.ClusterAdmin;
import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.LogRateLimiter;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one stage's topology as a Kafka Streams application with exactly-once processing. It holds
 * the settings that all stages share, and retries after any failure that a retry can cure.
 * Instances on one cluster share the partitions among them.
 */
public final class StreamProcessor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamProcessor.class);

  /**
   * The application and topology of one stage.
   *
   * @param tuning settings of Kafka Streams that override those that all stages share
   */
  record Job(StreamsApplication application, Topology topology, Map<String, Object> tuning) {}

  private final KafkaSettings kafka;
  private final KafkaStreams streams;
  private final Consumer<UnavailableException> onFailure;
  private final RestoreProgress restores = new RestoreProgress();
  private final LogRateLimiter warnings = new LogRateLimiter();

  /**
   * Starts processing topics that exist.
   *
   * @param stateDirectory holds a copy of the state that Kafka has, to spare restoring it
   * @param instanceId lets a restarted process take its old place in the group at once
   * @param onFailure is told if processing cannot go on
   */
  StreamProcessor(
      KafkaSettings kafka,
      Job job,
      Path stateDirectory,
      @Nullable String instanceId,
      Consumer<UnavailableException> onFailure)
      throws IOException {
    this.kafka = kafka;
    this.onFailure = onFailure;
    RocksDbLibrary.load(stateDirectory);
    // Each cluster gets its own folder, so that one's local state is never used with another.
    Path copy = stateDirectory.resolve(ClusterAdmin.id(kafka).replaceAll("[^\\w-]", "_"));
    try {
      Properties properties = kafka.client(settings(job, copy, instanceId));
      streams = new KafkaStreams(job.topology(), properties, new CommitAwareClients());
      forgetStateOfLostTopic(job.application(), copy);
      streams.setUncaughtExceptionHandler(this::failed);
      streams.setGlobalStateRestoreListener(restores);
      streams.setStateListener(
          (state, before) -> {
            if (state == KafkaStreams.State.RUNNING) {
              restores.clear();
            }
          });
      streams.start();
    } catch (KafkaException e) {
      throw KafkaFailure.of(kafka, e);
    }
  }

  /**
   * Deletes the local state if its changelog topic has been made anew. A cluster can come back
   * empty under its old id, as Compose's does when its volume is removed.
   */
  private void forgetStateOfLostTopic(StreamsApplication application, Path copy)
      throws IOException {
    String id = Topics.id(kafka, application.state());
    Path origin = Files.createDirectories(copy).resolve(kafka.name(application.state()) + ".id");
    if (Files.exists(origin) && !Files.readString(origin, ISO_8859_1).equals(id)) {
      streams.cleanUp();
    }
    Files.writeString(origin, id, ISO_8859_1);
  }

  /** The offset that it has reached in each changelog that it is restoring. */
  public Map<TopicPartition, Long> restoring() {
    return restores.offsets();
  }

  public boolean isAlive() {
    return streams.state().isRunningOrRebalancing();
  }

  /** Whether it has its partitions and their state. */
  public boolean isReady() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  private Map<String, Object> settings(Job job, Path stateDirectory, @Nullable String instanceId) {
    Map<String, Object> settings = new HashMap<>();
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, kafka.id(job.application()));
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());
    settings.put(
        StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, CommitScheduler.USUAL_INTERVAL.toMillis());
    // An idle thread notices restored state, or a request to stop, only after a poll.
    settings.put(StreamsConfig.POLL_MS_CONFIG, 250);
    // Nobody reads a record before its commit, which sends whatever has gathered.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, CommitScheduler.USUAL_INTERVAL.toMillis());
    // With one input there is no other partition to wait for.
    settings.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, -1);
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
    settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksDbSettings.class);
    // A dead instance's stations move after this long, not after Kafka's 45 s.
    settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
    settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1_000);
    // A new instance warms up in the background, and gets its share within this long of that.
    settings.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    settings.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.RETRY_BACKOFF_MS_CONFIG),
        KafkaSettings.MEMBER_BACKOFF_MILLIS);
    // A full batch is sent before the commit, which takes two more requests.
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 2 * Topic.MAX_STATE_BYTES);
    if (instanceId != null) {
      settings.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instanceId);
    }
    settings.putAll(job.tuning());
    return settings;
  }

  private StreamThreadExceptionResponse failed(Throwable failure) {
    String fatal = fatalReason(failure);
    if (fatal != null) {
      onFailure.accept(new UnavailableException(fatal, failure));
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    if (warnings.allows()) {
      LOG.warn(
          "processing goes back to its last commit: {}",
          KafkaFailure.of(kafka, failure).getMessage());
    }
    LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    // Kafka Streams throws the failure again to end this thread. It silences that only for the
    // threads that it began with, and from a replacement it would end the process.
    Thread.currentThread().setUncaughtExceptionHandler((thread, rethrown) -> {});
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private @Nullable String fatalReason(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Error) {
        return "processing has stopped: " + cause;
      }
      if (cause instanceof LaterFormatException) {
        return cause.getMessage()
            + ". A later release has stored this state, and it is left as it is: run that release again";
      }
      if (cause instanceof AuthorizationException) {
        return KafkaFailure.of(kafka, cause).getMessage();
      }
    }
    return null;
  }

  /** Begins to close without waiting, so that several stages can do so at the same time. */
  public void beginClose() {
    close(Duration.ZERO);
  }

  @Override
  public void close() {
    close(Duration.ofSeconds(10));
  }

  private void close(Duration timeout) {
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(timeout));
  }
}
