package io.epochwatch.kafka.broker;

import static java.util.Map.entry;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.transaction.HangingTransactionRepair;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A single-node Kafka broker inside this JVM, which {@code epochwatch run} starts when no cluster
 * is given. It listens only on loopback and keeps its data in a {@link DataDirectory}. At each
 * start it repairs the transactions that a crash left hanging.
 */
public final class EmbeddedBroker implements AutoCloseable {
  /** Not 9092, which a Kafka on the same machine is likely to have. */
  public static final int DEFAULT_PORT = 9192;

  /**
   * One machine gains nothing from more partitions, and each one adds to the cost of a transaction.
   */
  public static final int DEFAULT_PARTITIONS = 4;

  /**
   * The free space needed for a clean stop: a few seconds of the largest network, and a store's
   * flush.
   */
  private static final long RESERVE_BYTES = 100_000_000;

  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);
  private static final String HOST = "127.0.0.1";

  private final DataDirectory directory;
  private final KraftNode node;
  private final int port;
  private final long diskCapBytes;

  private EmbeddedBroker(DataDirectory directory, KraftNode node, int port, long diskCapBytes) {
    this.diskCapBytes = diskCapBytes;
    this.directory = directory;
    this.node = node;
    this.port = port;
  }

  /** Starts with the default disk cap. */
  public static EmbeddedBroker start(Path dataDirectory, int port) {
    return start(dataDirectory, port, null);
  }

  /**
   * Starts on new or old data. The port may differ from the last start's; 0 takes a free one.
   *
   * @param diskCapBytes the configured cap, or null for one that follows the disk's size
   * @throws BadInputException if the port is busy, or the folder is in use or unusable
   * @throws UnavailableException if the disk is full
   */
  public static EmbeddedBroker start(Path dataDirectory, int port, @Nullable Long diskCapBytes) {
    try {
      DataDirectory directory = DataDirectory.open(dataDirectory);
      try {
        return start(directory, port, DiskCap.apply(directory.path(), diskCapBytes));
      } catch (IOException | RuntimeException e) {
        directory.close();
        throw e;
      }
    } catch (IOException e) {
      throw new BadInputException(
          "the data directory cannot be used: " + ExplainedException.describe(e), e);
    }
  }

  private static EmbeddedBroker start(DataDirectory directory, int wantedPort, long diskCapBytes)
      throws IOException {
    Path path = directory.path();
    requireRoom(path);
    int port;
    int controllerPort;
    try (ServerSocket broker = bind(wantedPort);
        ServerSocket controller = bind(0)) {
      port = broker.getLocalPort();
      controllerPort = controller.getLocalPort();
    }
    KraftNode.beforeHalt(message -> System.err.println(haltMessage(path, message)), 2);
    try {
      String clusterId = Uuid.randomUuid().toString();
      boolean used = Files.isDirectory(path.resolve("kafka"));
      KraftNode node =
          KraftNode.start(path.resolve("kafka"), clusterId, properties(port, controllerPort));
      EmbeddedBroker broker = new EmbeddedBroker(directory, node, port, diskCapBytes);
      if (used) {
        broker.finishInterruptedCommits();
      }
      return broker;
    } catch (RuntimeException e) {
      throw new UnavailableException(
          "the embedded Kafka cannot start on " + path + ": " + e.getMessage(), e);
    }
  }

  /** Runs before any role connects, so that no role ever meets a hanging transaction. */
  private void finishInterruptedCommits() {
    try (HangingTransactionRepair repair =
        new HangingTransactionRepair(
            KafkaSettings.of(servers()), HangingTransactionRepair.Scope.WHOLE_CLUSTER, LOG::warn)) {
      repair.repairNow();
    } catch (UnavailableException e) {
      LOG.warn(
          "an interrupted commit may be open still, and will be looked for again: {}",
          e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns the bootstrap address, such as {@code 127.0.0.1:9192}. */
  public String servers() {
    return HOST + ":" + port;
  }

  /** The disk space that the topics may share, which the caller must set on them. */
  public long diskCapBytes() {
    return diskCapBytes;
  }

  /** Whether an earlier run has created the topics, in which case their partition count is kept. */
  public boolean hasTopics(KafkaSettings settings) {
    return Files.isDirectory(
        directory.path().resolve("kafka").resolve(settings.name(Topic.EPOCHS) + "-0"));
  }

  /**
   * Checks the free disk space. It should be called about once a second.
   *
   * @throws UnavailableException if the disk is so full that the broker must stop
   */
  public void requireRoom() {
    requireRoom(directory.path());
  }

  private static void requireRoom(Path path) {
    long freeBytes = path.toFile().getUsableSpace();
    if (freeBytes < RESERVE_BYTES && path.toFile().getTotalSpace() > 0) {
      throw new UnavailableException(diskFull(path), null);
    }
  }

  private static String diskFull(Path path) {
    return "the disk of "
        + path
        + " is full (under "
        + RESERVE_BYTES / 1_000_000
        + " MB free). The data is kept: make room or lower kafka.disk-cap, and start again";
  }

  private static String haltMessage(Path path, @Nullable String message) {
    if (Files.isDirectory(path) && path.toFile().getUsableSpace() < RESERVE_BYTES) {
      return "epochwatch: " + diskFull(path);
    }
    return "epochwatch: the embedded Kafka cannot go on with "
        + path
        + (message == null ? "; --verbose shows why" : ": " + message);
  }

  private static ServerSocket bind(int port) throws IOException {
    ServerSocket socket = new ServerSocket();
    try {
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      return socket;
    } catch (BindException e) {
      socket.close();
      throw new BadInputException(
          "Kafka cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "); give another --kafka-port",
          e);
    }
  }

  /** A static quorum is not stored with the data, so both ports may change between starts. */
  private static Map<String, String> properties(int port, int controllerPort) {
    String broker = "PLAINTEXT://" + HOST + ":" + port;
    String controller = HOST + ":" + controllerPort;
    return Map.ofEntries(
        entry("process.roles", "broker,controller"),
        entry("node.id", "1"),
        entry("listeners", broker + ",CONTROLLER://" + controller),
        entry("advertised.listeners", broker),
        entry("controller.listener.names", "CONTROLLER"),
        entry("controller.quorum.voters", "1@" + controller),
        entry("auto.create.topics.enable", "false"),
        // One node: one copy and one partition of Kafka's own topics, in small segments.
        entry("offsets.topic.replication.factor", "1"),
        entry("offsets.topic.num.partitions", "1"),
        entry("offsets.topic.segment.bytes", "8388608"),
        entry("transaction.state.log.replication.factor", "1"),
        entry("transaction.state.log.min.isr", "1"),
        entry("transaction.state.log.num.partitions", "1"),
        entry("transaction.state.log.segment.bytes", "8388608"),
        entry("share.coordinator.state.topic.replication.factor", "1"),
        entry("share.coordinator.state.topic.min.isr", "1"),
        entry("share.coordinator.state.topic.num.partitions", "1"),
        entry("metadata.log.segment.bytes", "8388608"),
        entry("metadata.max.retention.bytes", "16777216"),
        // Committed offsets must last as long as the processor's state, which never expires.
        entry("offsets.retention.minutes", Integer.toString(20 * 365 * 24 * 60)),
        // A quick start, also after kill -9.
        entry("group.initial.rebalance.delay.ms", "0"),
        entry("broker.session.timeout.ms", "3000"),
        entry("broker.heartbeat.interval.ms", "500"),
        entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"),
        // A small footprint, and a disk cap that is held closely.
        entry("num.network.threads", "2"),
        entry("num.io.threads", "2"),
        entry("background.threads", "2"),
        entry("group.coordinator.threads", "1"),
        entry("socket.send.buffer.bytes", "-1"),
        entry("socket.receive.buffer.bytes", "-1"),
        entry("log.cleaner.dedupe.buffer.size", "8388608"),
        entry("log.index.size.max.bytes", "1048576"),
        entry("log.initial.task.delay.ms", "1000"),
        entry("log.retention.check.interval.ms", "5000"),
        entry("log.segment.delete.delay.ms", "1000"),
        entry("metric.reporters", ""),
        // Otherwise the controller writes and syncs an empty record twice a second.
        entry("metadata.max.idle.interval.ms", "0"));
  }

  @Override
  public void close() {
    try (directory) {
      node.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
