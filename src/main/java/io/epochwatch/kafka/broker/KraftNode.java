package io.epochwatch.kafka.broker;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/**
 * Runs a Kafka server in KRaft mode inside this JVM, for the {@link EmbeddedBroker} and for tests.
 * Kafka has no public API for that, so the use of its internal server classes is confined to this
 * package.
 */
public final class KraftNode implements AutoCloseable {
  private final KafkaRaftServer server;

  private KraftNode(KafkaRaftServer server) {
    this.server = server;
  }

  /** Formats the log directory if it is new, and returns once the node serves. */
  public static KraftNode start(Path logs, String clusterId, Map<String, String> properties)
      throws IOException {
    Map<String, String> all = new HashMap<>(properties);
    all.put("log.dir", logs.toString());
    KafkaConfig config = new KafkaConfig(all, false);
    if (!Files.exists(logs.resolve("meta.properties"))) {
      format(logs, clusterId, config.nodeId());
    }
    KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
    try {
      server.startup();
    } catch (RuntimeException e) {
      server.shutdown();
      throw e;
    }
    return new KraftNode(server);
  }

  /**
   * Sets what happens when Kafka halts the JVM, as it does when it cannot write its log: {@code
   * report} receives Kafka's message, and the process exits with {@code status}.
   */
  static void beforeHalt(Consumer<@Nullable String> report, int status) {
    Exit.Procedure halt =
        (unused, message) -> {
          report.accept(message);
          Runtime.getRuntime().halt(status);
        };
    Exit.setHaltProcedure(halt);
    Exit.setExitProcedure(halt);
  }

  private static void format(Path logs, String clusterId, int nodeId) throws IOException {
    try {
      new Formatter()
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setNodeId(nodeId)
          .setClusterId(clusterId)
          .addDirectory(logs.toString())
          .setMetadataLogDirectory(logs.toString())
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new IOException(logs + " cannot be formatted: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
