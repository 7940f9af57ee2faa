package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Launcher;
import io.epochwatch.Tools;
import io.epochwatch.cli.Main;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;

/**
 * Runs containers as plain processes. Their commands, variables and files change in two ways only:
 * each address becomes a loopback port, and each mounted path moves under a folder of the test.
 */
final class LocalCluster implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(4);

  private static final String LOOPBACK = "127.0.0.1";
  private static final Pattern ADDRESS =
      Pattern.compile("(?<![\\w.-])([a-z]+|0\\.0\\.0\\.0|127\\.0\\.0\\.1)([:/])(\\d{4})\\b");

  private final Path root;
  private final Map<String, Integer> ports = new HashMap<>();
  private final Map<String, Integer> detours = new HashMap<>();
  private final Map<String, Process> processes = new LinkedHashMap<>();

  LocalCluster(Path root) {
    this.root = root;
  }

  /** The loopback port that stands for a container's port. */
  int port(String container, int port) {
    return ports.computeIfAbsent(container + ":" + port, address -> unusedPort());
  }

  URI url(String container, int port, String path) {
    return URI.create("http://" + LOOPBACK + ":" + port(container, port) + path);
  }

  /** Sends the containers that start from now on to another loopback port for this address. */
  void detour(String address, int port) {
    detours.put(address, port);
  }

  void start(Container container) throws IOException, InterruptedException {
    Path home = Files.createDirectories(root.resolve(container.name()));
    install(container);
    List<String> words = new ArrayList<>();
    if (container.image().startsWith("apache/kafka:")) {
      words.addAll(formatKafka(container, home));
    } else if (container.entrypoint().isEmpty()) {
      words.addAll(product(container));
    }
    words.addAll(localize(container, container.entrypoint()));
    words.addAll(localize(container, container.arguments()));
    var log = ProcessBuilder.Redirect.appendTo(home.resolve("log").toFile());
    ProcessBuilder command = command(container, words).directory(home.toFile());
    processes.put(container.name(), command.redirectErrorStream(true).redirectOutput(log).start());
  }

  /** Writes the container's files and makes its volumes. */
  void install(Container container) throws IOException {
    for (String volume : container.volumes()) {
      Files.createDirectories(path(container, volume));
    }
    for (var file : container.files().entrySet()) {
      Path path = path(container, file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, localize(container, file.getValue()));
    }
  }

  Path path(Container container, String inside) {
    return Path.of(root.resolve(container.name()) + inside);
  }

  /** Whether a command, such as a health check, succeeds in the container. */
  boolean succeeds(Container container, List<String> words)
      throws IOException, InterruptedException {
    ProcessBuilder command = command(container, localize(container, words));
    command.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD);
    return command.start().waitFor() == 0;
  }

  /** Waits for an assertion to hold. A process that ends meanwhile fails the wait with its log. */
  void until(ThrowingRunnable assertion) {
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptionsInstanceOf(IOException.class)
        .failFast(this::requireAllAlive)
        .untilAsserted(assertion);
  }

  private void requireAllAlive() throws IOException {
    for (var entry : processes.entrySet()) {
      if (!entry.getValue().isAlive()) {
        String log = Files.readString(root.resolve(entry.getKey()).resolve("log"));
        throw new AssertionError(entry.getKey() + " has ended:\n" + log);
      }
    }
  }

  void kill(String container) {
    processes.remove(container).destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    List.copyOf(processes.keySet()).forEach(this::kill);
  }

  /** What the image's launcher starts, on the test's classes since the jar is built later. */
  private List<String> product(Container container) {
    assertThat(container.image()).contains("epochwatch:");
    List<String> options = new ArrayList<>(Launcher.serviceOptions());
    options.add("-XX:MaxRAM=" + container.memoryBytes());
    options.add("-Djava.io.tmpdir=" + root);
    options.add(Main.class.getName());
    return java(options);
  }

  /** The image's own start: its wrapper turns the variables into a file and formats the storage. */
  private List<String> formatKafka(Container container, Path home)
      throws IOException, InterruptedException {
    Path defaults = Files.createDirectories(home.resolve("defaults"));
    for (String name : List.of("server.properties", "log4j2.yaml", "tools-log4j2.yaml")) {
      Files.writeString(defaults.resolve(name), "");
    }
    List<String> setup =
        List.of(
            "kafka.docker.KafkaDockerWrapper",
            "setup",
            "--default-configs-dir=" + defaults,
            "--mounted-configs-dir=" + home.resolve("none"),
            "--final-configs-dir=" + home);
    // The wrapper refuses storage that is already formatted, which the image's script tolerates.
    if (!Files.exists(home.resolve("server.properties"))) {
      Tools.run(command(container, java(setup)));
    }
    return java(
        List.of(
            "-Xmx1g",
            "-Djava.io.tmpdir=" + root,
            "kafka.Kafka",
            home.resolve("server.properties").toString()));
  }

  /** A JVM on the test's class path that starts quickly. */
  static List<String> java(List<String> arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    List<String> words = new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-cp", classes));
    if (arguments.stream().noneMatch(word -> word.matches("-XX:\\+Use\\w+GC"))) {
      words.add("-XX:+UseSerialGC");
    }
    words.addAll(arguments);
    return words;
  }

  private ProcessBuilder command(Container container, List<String> words) throws IOException {
    Path programs = root.resolve("bin");
    if (!Files.exists(programs)) {
      // Debian has another name for it than the image.
      Path alias = Files.createDirectories(programs).resolve("alertmanager");
      Files.writeString(
          alias, "#!/bin/sh\nexec " + Tools.find("prometheus-alertmanager") + " \"$@\"\n");
      assertThat(alias.toFile().setExecutable(true)).isTrue();
    }
    ProcessBuilder command = new ProcessBuilder(words);
    Map<String, String> environment = command.environment();
    environment.clear();
    environment.put("PATH", programs + File.pathSeparator + System.getenv("PATH"));
    container
        .environment()
        .forEach((name, value) -> environment.put(name, localize(container, value)));
    return command;
  }

  private List<String> localize(Container container, List<String> words) {
    List<String> local = new ArrayList<>();
    String previous = "";
    for (String word : words) {
      local.add(
          previous.equals("--port")
              ? Integer.toString(port(container.name(), Integer.parseInt(word)))
              : localize(container, word));
      previous = word;
    }
    return local;
  }

  private String localize(Container container, String text) {
    String local =
        ADDRESS
            .matcher(text)
            .replaceAll(found -> address(container, found))
            .replace("0.0.0.0", LOOPBACK);
    String mounted =
        Stream.concat(container.files().keySet().stream(), container.volumes().stream())
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    String home = Matcher.quoteReplacement(root.resolve(container.name()).toString());
    return mounted.isEmpty()
        ? local
        : local.replaceAll("(?<![\\w./-])(" + mounted + ")\\b", home + "$1");
  }

  private String address(Container container, MatchResult found) {
    boolean own = Character.isDigit(found.group(1).charAt(0));
    Integer port = detours.get(found.group());
    if (port == null) {
      port = port(own ? container.name() : found.group(1), Integer.parseInt(found.group(3)));
    }
    return LOOPBACK + found.group(2) + port;
  }

  private int unusedPort() {
    try {
      int port = Tools.freePort();
      return ports.containsValue(port) ? unusedPort() : port;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
