package io.epochwatch.faults;

import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.kafka.broker.KraftNode;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A Kafka cluster on loopback, each broker in a process that can be killed. */
final class BrokerCluster implements AutoCloseable {
  static final String CLUSTER_ID = "ZmF1bHQtc3VpdGUtMDAwMQ";

  private final Path directory;
  private final List<Integer> ports = new ArrayList<>();
  private final Map<Integer, Process> processes = new HashMap<>();

  BrokerCluster(Path directory, int count) throws IOException {
    this.directory = Files.createDirectories(directory);
    Set<Integer> free = new LinkedHashSet<>();
    while (free.size() < 2 * count) {
      free.add(Tools.freePort());
    }
    List<Integer> all = List.copyOf(free);
    ports.addAll(all.subList(0, count));
    List<Integer> controllers = all.subList(count, 2 * count);
    for (int node = 0; node < count; node++) {
      Properties properties = new Properties();
      properties.putAll(properties(node, "PLAINTEXT", ports.get(node), controllers));
      try (Writer out = Files.newBufferedWriter(file(node))) {
        properties.store(out, null);
      }
      start(node);
    }
  }

  /** Runs one broker from the properties file that the first argument names. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Properties file = new Properties();
    try (Reader in = Files.newBufferedReader(Path.of(args[0]))) {
      file.load(in);
    }
    Map<String, String> properties = new HashMap<>();
    file.stringPropertyNames().forEach(name -> properties.put(name, file.getProperty(name)));
    KraftNode.start(Path.of(args[0] + ".logs"), CLUSTER_ID, properties);
    Thread.currentThread().join();
  }

  /**
   * Starts a plain broker, which repairs no transactions, on an embedded broker's data directory.
   */
  static KraftNode onEmbeddedData(Path data, int port) throws IOException {
    int controller = Tools.freePort();
    Map<String, String> properties = properties(0, "PLAINTEXT", port, List.of(controller));
    properties.putAll(
        Map.of(
            "node.id",
            "1",
            "controller.quorum.voters",
            "1@127.0.0.1:" + controller,
            "offsets.topic.num.partitions",
            "1",
            "transaction.state.log.num.partitions",
            "1",
            "broker.session.timeout.ms",
            "3000",
            "broker.heartbeat.interval.ms",
            "500"));
    return KraftNode.start(data.resolve("kafka"), CLUSTER_ID, properties);
  }

  static Map<String, String> properties(
      int node, String protocol, int port, List<Integer> controllers) {
    String copies = Integer.toString(controllers.size());
    Map<String, String> properties = new HashMap<>();
    properties.put("process.roles", "broker,controller");
    properties.put("node.id", Integer.toString(node));
    properties.put(
        "listeners",
        protocol + "://localhost:" + port + ",CONTROLLER://127.0.0.1:" + controllers.get(node));
    properties.put("controller.listener.names", "CONTROLLER");
    properties.put(
        "listener.security.protocol.map", "CONTROLLER:PLAINTEXT," + protocol + ":" + protocol);
    properties.put("inter.broker.listener.name", protocol);
    properties.put(
        "controller.quorum.voters",
        IntStream.range(0, controllers.size())
            .mapToObj(voter -> voter + "@127.0.0.1:" + controllers.get(voter))
            .collect(Collectors.joining(",")));
    properties.put("offsets.topic.replication.factor", copies);
    properties.put("offsets.topic.num.partitions", "3");
    properties.put("transaction.state.log.replication.factor", copies);
    properties.put("transaction.state.log.min.isr", controllers.size() > 2 ? "2" : "1");
    properties.put("transaction.state.log.num.partitions", "3");
    properties.put("group.initial.rebalance.delay.ms", "0");
    properties.put("log.cleaner.dedupe.buffer.size", "8388608");
    return properties;
  }

  String servers() {
    return ports.stream().map(port -> "localhost:" + port).collect(Collectors.joining(","));
  }

  void start(int node) throws IOException {
    List<String> command = new ArrayList<>(Monitor.java(BrokerCluster.class));
    command.add(file(node).toString());
    processes.put(
        node,
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve(node + ".log").toFile())
            .start());
  }

  void kill(int node) {
    processes.get(node).destroyForcibly().onExit().join();
  }

  private Path file(int node) {
    return directory.resolve(node + ".properties");
  }

  @Override
  public void close() {
    processes.keySet().forEach(this::kill);
  }
}
