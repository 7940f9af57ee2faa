package io.epochwatch.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.Simulated;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.event.Summary;
import io.epochwatch.serve.FakeHours;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.sim.SimulatedStation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures how long {@code serve} takes to load 30 days of history from Kafka. The first argument
 * is the number of stations. With a second, {@code summaries}, the days are stored as summary
 * events, as a release without the history topic left them. {@code EPOCHWATCH_JAVA_OPTS} sets the
 * heap.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Closing waits, and the epochs are counted.
public final class HistoryBenchmark {
  private static final int HOURS = 720;

  /** Kafka compacts a log once half of it is new, and each hour's entry is written six times. */
  private static final int UNCOMPACTED_HOURS = HOURS / 6;

  private HistoryBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Files.createTempDirectory("history-benchmark");
    int stations = Integer.parseInt(arguments[0]);
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("data"), 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPartitions(4);
      Topics.ensure(kafka);
      try (Producer<String, byte[]> producer = new KafkaProducer<>(kafka.producer())) {
        fill(producer, stations, arguments.length > 1);
      }
      long startNanos = System.nanoTime();
      try (Monitor serve = Monitor.launch(folder, "serve", "--kafka", broker.servers())) {
        serve.awaitReady();
        print("ready", startNanos, serve);
        await()
            .atMost(Duration.ofMinutes(10))
            .pollInterval(Duration.ofMillis(500))
            .until(
                () ->
                    serve.get("/api/v1/stations/S0/history?days=1").contains("\"complete\":true"));
        print("complete", startNanos, serve);
        for (String path :
            List.of("history.csv?days=31", "history?days=31", "stations/S0/history?step=hour")) {
          startNanos = System.nanoTime();
          String answer = serve.get("/api/v1/" + path);
          print(path + " (" + answer.length() / 1000 + " kB)", startNanos, serve);
          answer.lines().skip(1).limit(1).forEach(System.out::println);
        }
        System.out.println(serve.output());
        System.out.println(liveHeap(serve));
      }
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private static void fill(Producer<String, byte[]> producer, int stations, boolean asSummaries) {
    Instant now = Instant.now();
    Run run = new Run();
    new SimulatedStation(Simulated.healthy().every(30)).run(3700, run);
    String summary =
        run.events().stream()
            .filter(event -> event.finding() instanceof Summary)
            .map(event -> new String(EventJson.toBytes(event), UTF_8))
            .findFirst()
            .orElseThrow();
    for (int ago = HOURS; ago > 0; ago--) {
      HourEntry entry = FakeHours.healthy(FakeHours.hoursBefore(now, ago));
      String hour = HourEntry.timeOf(entry.fromSecond()).toString().substring(0, 13);
      String dated = summary.replace(Simulated.START.toString().substring(0, 13), hour);
      byte[] value = HistoryWire.toBytes(entry);
      int writes = asSummaries ? 1 : ago <= UNCOMPACTED_HOURS ? 6 : 1;
      for (int i = 0; i < writes * stations; i++) {
        String name = "S" + i % stations;
        producer.send(
            asSummaries
                ? record(Topic.EVENTS, name, dated.replace("TEST", name).getBytes(UTF_8))
                : record(Topic.HISTORY, HistoryWire.key(name, entry), value));
      }
    }
    byte[] sky = HistoryWire.toBytes(run.engine().skyPicture());
    for (int i = 0; i < stations; i++) {
      producer.send(
          record(Topic.STATUS, "S" + i, StatusSerde.toBytes(new FakeStation("S" + i).at(now))));
      if (!asSummaries) {
        producer.send(record(Topic.HISTORY, HistoryWire.skyKey("S" + i), sky));
      }
    }
  }

  private static ProducerRecord<String, byte[]> record(Topic topic, String key, byte[] value) {
    return new ProducerRecord<>(topic.plainName(), key, value);
  }

  private static void print(String what, long startNanos, Monitor serve) {
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f s; processor time so far %.1f s%n",
        what,
        (System.nanoTime() - startNanos) / 1e9,
        serve.process().info().totalCpuDuration().orElseThrow().toMillis() / 1e3);
  }

  /** The last line of a class histogram: the objects and bytes that a full collection leaves. */
  private static String liveHeap(Monitor serve) throws Exception {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Process histogram =
        new ProcessBuilder(jcmd, "" + serve.process().pid(), "GC.class_histogram").start();
    return new String(histogram.getInputStream().readAllBytes(), UTF_8)
        .lines()
        .reduce("", (first, last) -> last);
  }
}
