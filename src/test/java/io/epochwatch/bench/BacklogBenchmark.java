package io.epochwatch.bench;

import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.Application;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.sim.Broadcast;
import io.epochwatch.sim.ReplayCaster;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/** How fast {@code run} works off 300 s of 3,000 stations that wait in its embedded broker. */
public final class BacklogBenchmark {
  private static final int STATIONS = 3000;
  private static final int SECONDS = 300;
  private static final GpsTime START = GpsTime.parse("2025-03-05T00:10:00");

  private BacklogBenchmark() {}

  public static void main(String[] args) throws Exception {
    Path directory = Files.createTempDirectory("backlog-benchmark");
    try {
      fill(directory.resolve("epochwatch-data"));
      workOff(directory);
    } finally {
      Utils.delete(directory.toFile());
    }
  }

  private static void fill(Path data) {
    Load load = new Load(START, SECONDS, STATIONS);
    List<List<List<StationRecord>>> streams =
        IntStream.range(0, Load.DISTINCT).mapToObj(stream -> load.decode(stream, START)).toList();
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
      KafkaSettings kafka =
          KafkaSettings.of(broker.servers()).withPartitions(EmbeddedBroker.DEFAULT_PARTITIONS);
      Topics.ensure(kafka);
      try (Producer<String, byte[]> producer = new KafkaProducer<>(kafka.producer())) {
        for (int second = 0; second < SECONDS; second++) {
          long millis = LeapSeconds.BUILT_IN.toUtc(START.plusSeconds(second)).toEpochMilli();
          for (int station = 0; station < STATIONS; station++) {
            List<StationRecord> records =
                new ArrayList<>(streams.get(station % Load.DISTINCT).get(second));
            if ((second + station) % 5 == 0) {
              records.add(new Heartbeat(millis, "caster", LinkState.UP, "", 0, StreamCounts.NONE));
            }
            for (StationRecord record : records) {
              byte[] value = StationRecordSerde.toBytes(record);
              var unused =
                  producer.send(
                      new ProducerRecord<>(Topic.EPOCHS.plainName(), Load.name(station), value));
            }
          }
        }
      }
    }
  }

  private static void workOff(Path directory) throws Exception {
    try (ReplayCaster caster = ReplayCaster.onLoopback(List.of(new Broadcast("IDLE")));
        Monitor monitor = Monitor.launch(directory, "run", caster.url("IDLE"), "--kafka-port", 0);
        Admin admin = Admin.create(KafkaSettings.of(monitor.kafka()).client(Map.of()))) {
      long began = System.nanoTime();
      Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
      for (int partition = 0; partition < EmbeddedBroker.DEFAULT_PARTITIONS; partition++) {
        latest.put(new TopicPartition(Topic.EPOCHS.plainName(), partition), OffsetSpec.latest());
      }
      long records =
          admin.listOffsets(latest).all().get().values().stream()
              .mapToLong(end -> end.offset())
              .sum();
      await()
          .forever()
          .pollInterval(Duration.ofMillis(250))
          .until(() -> committed(admin) >= records / 2);
      double firstHalfSeconds = (System.nanoTime() - began) / 1e9;
      await()
          .forever()
          .pollInterval(Duration.ofMillis(250))
          .until(() -> committed(admin) >= records);
      double seconds = (System.nanoTime() - began) / 1e9;
      LiveBenchmark.print(
          "backlog",
          "%d epochs committed in %.1f s from the processor's cold start: %.0f a second, and %.0f"
              + " in the second half",
          STATIONS * SECONDS,
          seconds,
          STATIONS * SECONDS / seconds,
          STATIONS * SECONDS / 2.0 / (seconds - firstHalfSeconds));
    }
  }

  private static long committed(Admin admin) throws Exception {
    var offsets =
        admin
            .listConsumerGroupOffsets(Application.STATIONS.plainId())
            .partitionsToOffsetAndMetadata();
    return offsets.get().values().stream().mapToLong(OffsetAndMetadata::offset).sum();
  }
}
