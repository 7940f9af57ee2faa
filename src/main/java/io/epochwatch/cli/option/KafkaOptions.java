package io.epochwatch.cli.option;

import io.epochwatch.config.Config;
import io.epochwatch.config.KafkaSection;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that tell a command where Kafka is and which topic prefix to use, with {@code
 * --config}. A value on the command line overrides the one in the configuration.
 */
public final class KafkaOptions {
  @Option(names = "--config", paramLabel = "FILE", description = "The YAML configuration.")
  public @Nullable Path config;

  @Option(
      names = "--kafka",
      paramLabel = "SERVERS",
      description =
          "The Kafka cluster, as HOST:PORT[,...]. ingest, process and serve need one; the other"
              + " commands use the embedded broker without it.")
  private @Nullable String servers;

  @Option(
      names = "--kafka-prefix",
      paramLabel = "TEXT",
      description =
          "A prefix for all topics, groups and transactional ids, so that several monitors can"
              + " share a cluster.")
  private @Nullable String prefix;

  @Option(names = "--verbose", description = "Show Kafka's own log.")
  void verbose(boolean on) {
    if (on) {
      System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "info");
    }
  }

  /** The external cluster, if one is named. */
  public @Nullable String servers(KafkaSection section) {
    return servers == null ? section.servers() : servers;
  }

  public String prefix(KafkaSection section) {
    if (prefix != null && !KafkaSection.isPrefix(prefix)) {
      throw new BadInputException("--kafka-prefix must be " + KafkaSection.PREFIX_RULE);
    }
    return prefix == null ? section.prefix() : prefix;
  }

  /**
   * Returns the settings for a tool that connects to an existing monitor, whose topics must exist.
   */
  public KafkaSettings ofRunningMonitor(@Nullable Integer embeddedPort) {
    KafkaSettings settings = locateCluster(embeddedPort);
    Topics.requirePresent(settings);
    return settings;
  }

  /** Uses the external cluster if one is named, and otherwise the embedded broker on loopback. */
  private KafkaSettings locateCluster(@Nullable Integer embeddedPort) {
    KafkaSection section = Config.loadWithoutSources(config).kafka();
    String named = embeddedPort == null ? servers(section) : servers;
    if (named != null) {
      return settings(named, section);
    }
    int usualPort = Objects.requireNonNullElse(section.port(), EmbeddedBroker.DEFAULT_PORT);
    int port = embeddedPort == null ? usualPort : embeddedPort;
    try {
      new Socket(InetAddress.getLoopbackAddress(), port).close();
    } catch (IOException e) {
      throw new BadInputException(
          "no monitor is running with Kafka on 127.0.0.1:"
              + port
              + "; start 'epochwatch run' or give --kafka-port or --kafka",
          e);
    }
    return KafkaSettings.of("127.0.0.1:" + port).withPrefix(prefix(section));
  }

  /**
   * Returns the settings that the file alone gives, once Kafka's clients have accepted their
   * values. It makes no connection.
   *
   * @throws BadInputException if a client property has a value that Kafka refuses
   */
  public static KafkaSettings checkedSettings(KafkaSection section) {
    KafkaSettings settings =
        new KafkaOptions()
            .settings(
                Objects.requireNonNullElse(
                    section.servers(), "127.0.0.1:" + EmbeddedBroker.DEFAULT_PORT),
                section);
    try {
      ProducerConfig.configDef().parse(settings.producer());
      ConsumerConfig.configDef().parse(settings.consumer());
    } catch (ConfigException e) {
      // Kafka's message quotes the value, which may be a secret.
      String key =
          section.clientProperties().keySet().stream()
              .filter(name -> String.valueOf(e.getMessage()).contains("configuration " + name))
              .max(Comparator.comparingInt(String::length))
              .orElse("a property");
      throw new BadInputException("kafka.properties: Kafka does not accept the value of " + key, e);
    }
    return settings;
  }

  public KafkaSettings settings(String servers, KafkaSection section) {
    return new KafkaSettings(
        servers,
        prefix(section),
        section.clientProperties(),
        section.partitions(),
        section.replication(),
        section.retention(),
        section.diskCapBytes());
  }
}
