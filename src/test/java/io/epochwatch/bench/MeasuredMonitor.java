package io.epochwatch.bench;

import static io.epochwatch.bench.LiveBenchmark.print;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Monitor;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.TopicFollower;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * One {@code run} process in the {@link LiveBenchmark}, with its measurements: event delays,
 * processor time, memory, disk writes and scrape times.
 */
final class MeasuredMonitor implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final String LAG_SERIES =
      "\nepochwatch_consumer_lag_records{group=\"epochwatch-process\"}";

  /** A thread is listed if it has more than this share of the processor time or of the writes. */
  private static final double LISTED_SHARE = 0.01;

  /**
   * A monitor keeps up if its median delay is below this: one second to process a second's epochs,
   * and another for their commit and a garbage collection.
   */
  private static final double CAUGHT_UP_MILLIS = 2_000;

  /** What two builds are compared by. */
  record Figures(ResourceUsage used, double peakBytes, double medianMillis, double tailMillis) {}

  private record Scrape(double seconds, int series, double lagRecords) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Arrival(long millis, byte[] json) {}

  private final Path launcher;
  private final Monitor monitor;
  private final ProcessHandle process;
  private final List<Arrival> arrivals = Collections.synchronizedList(new ArrayList<>());
  private final List<Scrape> scrapes = new CopyOnWriteArrayList<>();
  private TopicFollower events;
  private ResourceUsage warmUp = ResourceUsage.NONE;
  private ResourceUsage used = ResourceUsage.NONE;
  private Map<String, ResourceUsage> threads = new TreeMap<>();
  private double peakBytes;
  private double droppedEpochs;

  /** Starts the process without waiting for it, so that all monitors start together. */
  MeasuredMonitor(Path launcher, Path directory, List<String> sources, List<Object> options)
      throws IOException {
    this.launcher = launcher;
    List<Object> arguments = new ArrayList<>(List.of("run", "--kafka-port", 0));
    arguments.addAll(sources);
    arguments.addAll(options);
    monitor =
        Monitor.start(
            List.of(launcher.toAbsolutePath().toString()), directory, arguments.toArray());
    process = monitor.process().toHandle();
  }

  void listen() {
    events =
        TopicFollower.ofEvents(
            KafkaSettings.of(monitor.kafka()),
            0,
            json -> arrivals.add(new Arrival(System.currentTimeMillis(), json)));
  }

  void endWarmUp() throws IOException {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(events.isCaughtUp()).as(monitor.output()).isTrue());
    warmUp = ResourceUsage.of(process);
    threads = ResourceUsage.byThread(process);
  }

  void endLoad() throws IOException {
    used = ResourceUsage.of(process).since(warmUp);
    Map<String, ResourceUsage> before = threads;
    threads = ResourceUsage.byThread(process);
    threads.replaceAll((name, usage) -> usage.since(before.getOrDefault(name, ResourceUsage.NONE)));
  }

  void takeLastReadings() throws IOException, InterruptedException {
    peakBytes = ResourceUsage.peakResidentBytes(process);
    droppedEpochs = monitor.metric("epochwatch_ingest_dropped_epochs_total");
  }

  void scrape() {
    try {
      long began = System.nanoTime();
      String text = monitor.get("/metrics");
      double took = (System.nanoTime() - began) / 1e9;
      int series = (int) text.chars().filter(character -> character == '\n').count();
      scrapes.add(new Scrape(took, series, value(text, LAG_SERIES)));
    } catch (IOException e) {
      print("scrape failed", "%s", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Prints all that was measured. */
  Figures report(ExpectedSlips due, int stations, int seconds) {
    double epochs = (double) stations * seconds;
    System.out.println("\n" + launcher);
    List<Double> delays = printDelays(due, stations);
    printScrapes();
    print(
        "CPU",
        "%.0f us an epoch, %.3f cores; %.0f s for the start and the warm-up",
        1e6 * used.cpuSeconds() / epochs,
        used.cpuSeconds() / seconds,
        warmUp.cpuSeconds());
    print("peak memory", "%.0f MB resident", peakBytes / 1e6);
    print("disk writes", "%.0f bytes an epoch", used.writtenBytes() / epochs);
    print("dropped", "%.0f epochs", droppedEpochs);
    boolean holds =
        delays.size() == due.count(stations)
            && droppedEpochs == 0
            && percentile(lastFifth(delays), 50) < CAUGHT_UP_MILLIS;
    String verdict = holds ? "holds" : "does not hold";
    print(
        "the load",
        due.count(stations) == 0
            ? "cannot be judged: the run is too short to have a slip"
            : verdict);
    printThreads(epochs);
    return new Figures(used, peakBytes, percentile(delays, 50), percentile(delays, 99));
  }

  /** Counts from the top of the second, so the time that sending takes is included. */
  private List<Double> printDelays(ExpectedSlips due, int stations) {
    List<Double> settled = new ArrayList<>();
    List<Double> own = new ArrayList<>();
    for (Arrival arrival : List.copyOf(arrivals)) {
      ExpectedSlips.Times times = due.find(parse(arrival.json));
      if (times != null) {
        settled.add((double) (arrival.millis - times.settledMillis()));
        own.add((double) (arrival.millis - times.ownMillis()));
      }
    }
    print("events", "%d of %d slips", settled.size(), due.count(stations));
    printDelay("epoch to event", settled);
    printDelay("slip to event", own);
    print(
        "  over time",
        "median %.0f ms from the epoch in the first fifth, %.0f ms in the last",
        percentile(settled.subList(0, settled.size() / 5), 50),
        percentile(lastFifth(settled), 50));
    return settled;
  }

  private static List<Double> lastFifth(List<Double> values) {
    return values.subList(values.size() * 4 / 5, values.size());
  }

  private static void printDelay(String subject, List<Double> millis) {
    print(
        subject,
        "median %.0f ms, 99th percentile %.0f ms, most %.0f ms",
        percentile(millis, 50),
        percentile(millis, 99),
        percentile(millis, 100));
  }

  /** The first scrape belongs to the warm-up. */
  private void printScrapes() {
    List<Scrape> timed = scrapes.stream().skip(1).toList();
    List<Double> times = timed.stream().map(Scrape::seconds).toList();
    print(
        "scrape",
        "median %.2f s, most %.2f s, %d lines",
        percentile(times, 50),
        percentile(times, 100),
        timed.stream().mapToInt(Scrape::series).max().orElse(0));
    print(
        "lag in records",
        "%s",
        timed.stream().map(scrape -> Math.round(scrape.lagRecords)).toList());
  }

  private void printThreads(double epochs) {
    threads.entrySet().stream()
        .filter(
            thread ->
                thread.getValue().cpuSeconds() > LISTED_SHARE * used.cpuSeconds()
                    || thread.getValue().writtenBytes() > LISTED_SHARE * used.writtenBytes())
        .sorted(Comparator.comparingDouble(thread -> -thread.getValue().cpuSeconds()))
        .forEach(
            thread ->
                print(
                    "  thread",
                    "%-16s%6.0f us%6.0f bytes",
                    thread.getKey(),
                    1e6 * thread.getValue().cpuSeconds() / epochs,
                    thread.getValue().writtenBytes() / epochs));
  }

  private static JsonNode parse(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double value(String metrics, String name) {
    int at = metrics.indexOf(name);
    return at < 0
        ? Double.NaN
        : Double.parseDouble(
            metrics.substring(metrics.indexOf(' ', at), metrics.indexOf('\n', at + 1)));
  }

  private static double percentile(List<Double> values, int percent) {
    return values.stream()
        .sorted()
        .skip(Math.max(0, ((long) values.size() * percent + 99) / 100 - 1))
        .findFirst()
        .orElse(Double.NaN);
  }

  @Override
  public void close() {
    try (monitor) {
      if (events != null) {
        events.close();
      }
    }
  }
}
