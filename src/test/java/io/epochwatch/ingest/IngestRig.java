package io.epochwatch.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.config.Config;
import io.epochwatch.config.IngestSection;
import io.epochwatch.config.StreamSource;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.navigation.NavigationCache;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.ntrip.NtripClient;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Runs stations with real sockets and a real {@link Outbox}, but with in-memory lists in place of
 * Kafka. A test can simulate a Kafka outage with {@link #kafkaAway}.
 */
final class IngestRig implements AutoCloseable {
  final IngestMeters meters = new IngestMeters(new SimpleMeterRegistry());
  final Outbox outbox;
  final IngestContext context;
  volatile boolean kafkaAway;
  volatile AntennaCatalog antennas = AntennaCatalog.EMPTY;

  private final Map<String, StationRecords> topic = new ConcurrentHashMap<>();
  private final NtripClient client = new NtripClient(1);
  final EventLoopTimer timer = new EventLoopTimer(client.nextLoop());
  private final List<Station> stations = new ArrayList<>();
  private volatile Predicate<StationRecord> refused = record -> false;
  private volatile Exception refusal;

  IngestRig() {
    this(IngestSection.DEFAULT.bufferBytes());
  }

  IngestRig(long bufferBytes) {
    this(bufferBytes, Path.of("target/unused-cache"));
  }

  IngestRig(long bufferBytes, Path cacheFolder) {
    outbox = new Outbox(ListProducer::new, Topic::plainName, bufferBytes, meters);
    NavigationFeeds navigation =
        new NavigationFeeds(new NavigationCache(cacheFolder), Duration.ofMillis(200), meters);
    context =
        new IngestContext(
            outbox, new EphemerisExchange(outbox, meters), navigation, () -> antennas, meters);
  }

  static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(20)).until(condition);
  }

  /** Starts the streams of a configuration. */
  void start(Path folder, String yaml) throws IOException {
    Path file = Files.writeString(folder.resolve("rig.yaml"), yaml);
    for (StreamSource source : Config.load(file, List.of(), null, null).streams()) {
      stations.add(new StreamStation(source, client, timer, context).start());
    }
  }

  /**
   * Makes the producer fail one matching record before {@code send} returns, as the real one can.
   */
  void refuseOnce(Predicate<StationRecord> which, Exception failure) {
    refusal = failure;
    refused = which;
  }

  StationRecords of(String station) {
    return topic.computeIfAbsent(
        station, unused -> new StationRecords(new CopyOnWriteArrayList<>()));
  }

  /** Stops the stations, so that their last counts are in the topic. */
  void stop() throws Exception {
    kafkaAway = false;
    for (Station station : stations) {
      station.stop().get();
    }
    stations.clear();
    assertThat(outbox.flush(Duration.ofMinutes(1))).isTrue();
  }

  @Override
  public void close() throws Exception {
    stop();
    context.navigation().close();
    outbox.close();
    client.close();
  }

  private final class ListProducer extends MockProducer<byte[], byte[]> {
    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
      try {
        while (kafkaAway) {
          Thread.sleep(5);
        }
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
      if (record.topic().equals(Topic.EPOCHS.plainName())) {
        StationRecord read = StationRecordSerde.fromBytes(record.value());
        if (refused.test(read)) {
          refused = any -> false;
          callback.onCompletion(null, refusal);
          return CompletableFuture.failedFuture(refusal);
        }
        of(new String(record.key(), UTF_8)).records().add(read);
      }
      callback.onCompletion(null, null);
      return CompletableFuture.completedFuture(null);
    }
  }
}
