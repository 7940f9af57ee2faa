package io.epochwatch.bench;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.nio.file.Path;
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

/** Fills a new data directory with simulated stations' records, as an ingester would have. */
final class StoredEpochs {
  /** Encoding more streams of an hour would take longer than storing them. */
  private static final int REPORT_STREAMS = 10;

  private static final int HEARTBEAT_SECONDS = 5;

  private StoredEpochs() {}

  /** Stores a backlog for the processor. The stations repeat the live benchmark's 100 streams. */
  static void storeBacklog(Path data, GpsTime start, int seconds, int stations) {
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
      fill(KafkaSettings.of(broker.servers()), start, seconds, stations, SimulatedLoad.DISTINCT);
    }
  }

  /** Stores records of 10 distinct streams, and commits the processor's offsets past them. */
  static void storeProcessed(Path data, GpsTime start, int seconds, int stations) throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0);
        Admin admin = Admin.create(KafkaSettings.of(broker.servers()).client(Map.of()))) {
      fill(KafkaSettings.of(broker.servers()), start, seconds, stations, REPORT_STREAMS);
      Map<TopicPartition, OffsetAndMetadata> ends = new HashMap<>();
      ends(admin).forEach((partition, end) -> ends.put(partition, new OffsetAndMetadata(end)));
      admin.alterConsumerGroupOffsets(StreamsApplication.STATIONS.plainId(), ends).all().get();
    }
  }

  static Map<TopicPartition, Long> ends(Admin admin) throws Exception {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    for (int partition = 0; partition < EmbeddedBroker.DEFAULT_PARTITIONS; partition++) {
      latest.put(new TopicPartition(Topic.EPOCHS.plainName(), partition), OffsetSpec.latest());
    }
    Map<TopicPartition, Long> ends = new HashMap<>();
    admin.listOffsets(latest).all().get().forEach((at, end) -> ends.put(at, end.offset()));
    return ends;
  }

  private static void fill(
      KafkaSettings broker, GpsTime start, int seconds, int stations, int streamCount) {
    SimulatedLoad load = new SimulatedLoad(start, seconds, streamCount);
    List<List<List<StationRecord>>> streams =
        IntStream.range(0, streamCount).mapToObj(stream -> load.decode(stream, start)).toList();
    KafkaSettings kafka = broker.withPartitions(EmbeddedBroker.DEFAULT_PARTITIONS);
    Topics.ensure(kafka);
    try (Producer<String, byte[]> producer = new KafkaProducer<>(kafka.producer())) {
      for (int second = 0; second < seconds; second++) {
        long millis = ExpectedSlips.unixMillis(start.plusSeconds(second));
        for (int station = 0; station < stations; station++) {
          List<StationRecord> records =
              new ArrayList<>(streams.get(station % streamCount).get(second));
          if ((second + station) % HEARTBEAT_SECONDS == 0) {
            records.add(new Heartbeat(millis, "caster", LinkState.UP, "", 0, StreamCounts.NONE));
          }
          for (StationRecord record : records) {
            byte[] value = StationRecordSerde.toBytes(record);
            var unused =
                producer.send(
                    new ProducerRecord<>(
                        Topic.EPOCHS.plainName(), SimulatedLoad.name(station), value));
          }
        }
      }
    }
  }
}
