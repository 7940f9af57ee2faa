package io.epochwatch.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Monitor;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.Feed;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.rtcm.RtcmEncoder;
import io.epochwatch.sim.Broadcast;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/**
 * {@code LiveBenchmark STATIONS [SECONDS]}: stations at 1 Hz over NTRIP on loopback, through the
 * launcher's {@code run}, to a consumer of committed events.
 */
public final class LiveBenchmark {
  private static final int LEAD_SECONDS = 25;
  private static final int WARM_UP_SECONDS = 90;
  private static final int SCRAPE_SECONDS = 15;
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Scrape(double seconds, int series, double lagRecords) {}

  private final int stations;
  private final int seconds;
  private final GpsTime start = LiveNetwork.nextSecond().plusSeconds(LEAD_SECONDS);
  private final long startMillis = LeapSeconds.BUILT_IN.toUtc(start).toEpochMilli();
  private final Load load;
  private final List<Double> delaysMillis = Collections.synchronizedList(new ArrayList<>());
  private final List<Scrape> scrapes = new CopyOnWriteArrayList<>();

  /** By stream, satellite and time of a slip: the second whose epoch lets the engine report it. */
  private final Map<String, Integer> triggers = new HashMap<>();

  private int waitingSlips;

  private LiveBenchmark(int stations, int seconds) {
    this.stations = stations;
    this.seconds = seconds;
    load = new Load(start, WARM_UP_SECONDS + seconds);
    for (int stream = 0; stream < Load.DISTINCT; stream++) {
      findTriggers(stream);
    }
  }

  public static void main(String[] args) throws Exception {
    Path directory = Files.createTempDirectory("live-benchmark");
    try {
      int seconds = args.length > 1 ? Integer.parseInt(args[1]) : 300;
      new LiveBenchmark(Integer.parseInt(args[0]), seconds).run(directory);
    } finally {
      Utils.delete(directory.toFile());
    }
  }

  private void findTriggers(int stream) {
    List<Event> events = new ArrayList<>();
    StationEngine engine = new StationEngine("", events::add);
    List<List<StationRecord>> records = load.decode(stream, start);
    for (int second = 0; second < records.size(); second++) {
      records.get(second).forEach(engine::accept);
      for (Event event : events) {
        if (event.finding() instanceof Slip slip) {
          triggers.put(stream + " " + slip.satellite() + " " + slip.time(), second);
          waitingSlips += slip.time().equals(start.plusSeconds(second)) ? 0 : 1;
        }
      }
      events.clear();
    }
  }

  private void run(Path directory) throws Exception {
    List<Broadcast> casts =
        IntStream.range(0, stations).mapToObj(Load::name).map(Broadcast::new).toList();
    ScheduledExecutorService prometheus = Executors.newSingleThreadScheduledExecutor();
    try (ReplayCaster caster = ReplayCaster.onLoopback(casts)) {
      sleepUntil(startMillis - 10_000);
      try (Monitor monitor = Monitor.launch(directory, "run", caster.url("*"), "--kafka-port", 0);
          Feed events = Feed.ofEvents(KafkaSettings.of(monitor.kafka()), 0, this::received)) {
        send(casts, 0, WARM_UP_SECONDS - SCRAPE_SECONDS);
        var unused =
            prometheus.scheduleAtFixedRate(
                () -> scrape(monitor), 0, SCRAPE_SECONDS * 1000 + 137, TimeUnit.MILLISECONDS);
        send(casts, WARM_UP_SECONDS - SCRAPE_SECONDS, WARM_UP_SECONDS);
        assertThat(events.isCaughtUp()).isTrue();
        assertThat(casts).as("connected").allMatch(cast -> cast.clientCount() == 1);
        double cpuSeconds = -cpuSeconds(monitor.process().toHandle());
        double ownSeconds = -cpuSeconds(ProcessHandle.current());
        double writtenBytes = -field(monitor, "io", "write_bytes:");
        send(casts, WARM_UP_SECONDS, WARM_UP_SECONDS + seconds);
        cpuSeconds += cpuSeconds(monitor.process().toHandle());
        ownSeconds += cpuSeconds(ProcessHandle.current());
        writtenBytes += field(monitor, "io", "write_bytes:");
        Thread.sleep(3_000);
        prometheus.shutdownNow();
        print("stations", "%d for %d s, after %d s of warm-up", stations, seconds, WARM_UP_SECONDS);
        printDelays();
        printScrapes();
        print(
            "CPU",
            "%.0f us an epoch, %.2f cores; this load generator %.2f cores",
            1e6 * cpuSeconds / stations / seconds,
            cpuSeconds / seconds,
            ownSeconds / seconds);
        print("peak memory", "%.0f MB resident", field(monitor, "status", "VmHWM:") * 1024 / 1e6);
        print("disk writes", "%.0f bytes an epoch", writtenBytes / stations / seconds);
        print("dropped", "%.0f epochs", monitor.metric("epochwatch_ingest_dropped_epochs_total"));
      }
    } finally {
      prometheus.shutdownNow();
    }
    printSizes();
  }

  private void send(List<Broadcast> casts, int from, int to) throws InterruptedException {
    for (int second = from; second < to; second++) {
      sleepUntil(startMillis + 1000L * second);
      for (int station = 0; station < stations; station++) {
        casts.get(station).send(load.burst(station, second));
      }
    }
  }

  /** Counts from the top of the second, so the time that sending takes is included. */
  private void received(byte[] json) {
    long now = System.currentTimeMillis();
    try {
      JsonNode event = JSON.readTree(json);
      int stream = Integer.parseInt(event.path("station").asText().substring(3)) % Load.DISTINCT;
      Integer second =
          triggers.get(
              stream
                  + " "
                  + event.path("satellite").asText()
                  + " "
                  + event.path("gpsTime").asText());
      if (second != null && second >= WARM_UP_SECONDS) {
        delaysMillis.add((double) (now - startMillis - 1000L * second));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void scrape(Monitor monitor) {
    try {
      long began = System.nanoTime();
      String text = monitor.get("/metrics");
      double took = (System.nanoTime() - began) / 1e9;
      int series = (int) text.chars().filter(character -> character == '\n').count();
      scrapes.add(new Scrape(took, series, value(text, "\nepochwatch_consumer_lag_records")));
    } catch (IOException e) {
      print("scrape failed", "%s", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static double value(String metrics, String name) {
    int at = metrics.indexOf(name);
    return at < 0
        ? Double.NaN
        : Double.parseDouble(
            metrics.substring(metrics.indexOf(' ', at), metrics.indexOf('\n', at + 1)));
  }

  private void printDelays() {
    List<Double> all = List.copyOf(delaysMillis);
    long due =
        IntStream.range(0, stations)
            .mapToLong(
                station ->
                    triggers.entrySet().stream()
                        .filter(slip -> slip.getValue() >= WARM_UP_SECONDS)
                        .filter(slip -> slip.getKey().startsWith(station % Load.DISTINCT + " "))
                        .count())
            .sum();
    print(
        "events",
        "%d of %d slips; %.0f%% wait for their next epoch",
        all.size(),
        due,
        100.0 * waitingSlips / triggers.size());
    print(
        "epoch to event",
        "median %.0f ms, 99th percentile %.0f ms, most %.0f ms",
        percentile(all, 50),
        percentile(all, 99),
        percentile(all, 100));
    int fifth = all.size() / 5;
    print(
        "  over time",
        "median %.0f ms in the first fifth, %.0f ms in the last",
        percentile(all.subList(0, fifth), 50),
        percentile(all.subList(4 * fifth, all.size()), 50));
  }

  private void printScrapes() {
    List<Scrape> timed = scrapes.subList(1, scrapes.size());
    List<Double> times = timed.stream().map(Scrape::seconds).toList();
    print(
        "scrape",
        "median %.2f s, most %.2f s, %d lines",
        percentile(times, 50),
        percentile(times, 100),
        timed.get(timed.size() - 1).series);
    print(
        "lag in records",
        "%s",
        timed.stream().map(scrape -> Math.round(scrape.lagRecords)).toList());
  }

  private void printSizes() {
    double kafkaBytes = 0;
    double rtcmBytes = 0;
    double satellites = 0;
    double signals = 0;
    for (int stream = 0; stream < Load.DISTINCT; stream++) {
      List<StationRecord> records = load.decode(stream, start).get(WARM_UP_SECONDS);
      Epoch epoch = (Epoch) records.get(records.size() - 1);
      kafkaBytes += StationRecordSerde.toBytes(epoch).length;
      rtcmBytes += new RtcmEncoder(0, 7, LeapSeconds.BUILT_IN).encode(epoch).length;
      satellites += epoch.satelliteCount();
      signals += epoch.rowCount();
    }
    int count = Load.DISTINCT;
    print(
        "an epoch",
        "%.0f satellites, %.0f signals; %.0f bytes on Kafka, %.0f as MSM7",
        satellites / count,
        signals / count,
        kafkaBytes / count,
        rtcmBytes / count);
  }

  static void print(String subject, String format, Object... values) {
    System.out.printf("%-16s%s%n", subject, String.format(Locale.ROOT, format, values));
  }

  private static double percentile(List<Double> values, int percent) {
    return values.stream()
        .sorted()
        .skip(Math.max(0, ((long) values.size() * percent + 99) / 100 - 1))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static double cpuSeconds(ProcessHandle process) {
    return process.info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  private static double field(Monitor monitor, String file, String name) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + monitor.process().pid(), file)).stream()
        .filter(line -> line.startsWith(name))
        .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")))
        .sum();
  }

  private static void sleepUntil(long millis) throws InterruptedException {
    Thread.sleep(Math.max(0, millis - System.currentTimeMillis()));
  }
}
