package io.epochwatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.cli.Main;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A long-running command of the product, in a process of its own and on a free HTTP port. */
public final class Monitor implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final Pattern URL = Pattern.compile("(?m)^Metrics +(http://\\S+)/metrics$");
  private static final Pattern KAFKA = Pattern.compile("(?m)^Kafka +(\\S+),");
  private static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final Process process;
  private final Path log;

  private Monitor(Path directory, List<String> command) throws IOException {
    log = Files.createTempFile(Files.createDirectories(directory), "monitor", ".log");
    process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  /** {@code run} on the embedded broker, with its data and log in the directory. */
  public static Monitor run(Path directory, Object... arguments) throws IOException {
    List<Object> all = new ArrayList<>(List.of("run", "--kafka-port", 0));
    Collections.addAll(all, arguments);
    return start(directory, all.toArray());
  }

  /** Any command that takes {@code --http}, in a working directory. Returns at once. */
  public static Monitor start(Path directory, Object... arguments) throws IOException {
    return start(service(), directory, arguments);
  }

  /** The same through the launcher, with the jar and the JVM's settings that users get. */
  public static Monitor launch(Path directory, Object... arguments) throws IOException {
    return start(List.of(Launcher.SCRIPT.toString()), directory, arguments);
  }

  /** The same for any program, such as the launcher of another release. */
  public static Monitor start(List<String> program, Path directory, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(program);
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    if (!command.contains("--http")) {
      command.addAll(List.of("--http", "0"));
    }
    return new Monitor(directory, command);
  }

  /** {@code run} with nothing but a configuration file, which must name free ports. */
  public static Monitor configured(Path directory, Path file) throws IOException {
    List<String> command = new ArrayList<>(service());
    Collections.addAll(command, "run", "--config", file.toString());
    return new Monitor(directory, command);
  }

  /**
   * The command line of the product with the launcher's options. Only the full fault suite also
   * runs the optimising compiler, which costs a short test more than it gains.
   */
  private static List<String> service() {
    List<String> options = new ArrayList<>(Launcher.serviceOptions());
    if (!"full".equals(System.getProperty("faults"))) {
      options.add(QUICK_COMPILER);
    }
    return java(Main.class, options);
  }

  /** The command line of a small JVM that starts quickly, with the tests' class path. */
  public static List<String> java(Class<?> main) {
    return java(main, List.of(QUICK_COMPILER, "-XX:+UseSerialGC"));
  }

  private static List<String> java(Class<?> main, List<String> options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.add("-Xmx1g");
    // A run of a hundred starts gains much from an archive of classes.
    String option = System.getProperty("monitor.option");
    if (option != null) {
      command.add(option);
    }
    Collections.addAll(command, "-cp", System.getProperty("java.class.path"), main.getName());
    return command;
  }

  /** Waits until {@code /readyz} says so. */
  public Monitor awaitReady() {
    String url = url();
    await("readiness")
        .atMost(PATIENCE)
        .failFast(() -> assertThat(process.isAlive()).as(output()).isTrue())
        .untilAsserted(
            () -> assertThat(fetch(url + "/readyz").statusCode()).as(output()).isEqualTo(200));
    return this;
  }

  /** Such as {@code http://127.0.0.1:40123}. */
  public String url() {
    return awaitOutput(URL).group(1);
  }

  /** The Kafka of {@code run} or {@code demo}, as HOST:PORT. */
  public String kafka() {
    return awaitOutput(KAFKA).group(1);
  }

  /** The body of the answer to a path such as {@code /metrics}. */
  public String get(String path) throws IOException, InterruptedException {
    return fetch(url() + path).body();
  }

  /** The sum of the series that begin with this text, or NaN if there are none. */
  public double metric(String start) throws IOException, InterruptedException {
    return get("/metrics")
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
        .reduce(Double::sum)
        .orElse(Double.NaN);
  }

  /** All that it has printed, on both streams. */
  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public MatchResult awaitOutput(Pattern pattern) {
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .failFast(
            () ->
                assertThat(process.isAlive() || pattern.matcher(output()).find())
                    .as(output())
                    .isTrue())
        .untilAsserted(() -> assertThat(output()).containsPattern(pattern));
    return pattern.matcher(output()).results().findFirst().orElseThrow();
  }

  public Process process() {
    return process;
  }

  /** Asks it to stop, as Ctrl-C does, and returns its exit status. */
  public int stop() {
    process.destroy();
    return awaitExit();
  }

  public int awaitExit() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  /** {@code kill -9}. */
  @Override
  public void close() {
    process.destroyForcibly();
    awaitExit();
  }

  private static HttpResponse<String> fetch(String url) throws IOException, InterruptedException {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create(url)).timeout(PATIENCE).build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
