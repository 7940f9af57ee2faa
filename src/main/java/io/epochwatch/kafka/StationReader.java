package io.epochwatch.kafka;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamDiagnostics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Reads one station's stored records for a span of time back from {@link Topic#EPOCHS}. Reports are
 * made from them, and a file source uses them to find where it stopped. It also looks up a
 * station's latest status.
 */
public final class StationReader {
  /**
   * The counts of one read.
   *
   * @param epochs the station's epochs in the span
   * @param otherEpochs its epochs outside the span
   * @param unreadable its records that could not be decoded and were skipped
   */
  public record Result(long epochs, long otherEpochs, long unreadable) {}

  private final GpsTime from;
  private final GpsTime to;
  private final Consumer<StationRecord> out;

  /**
   * The other records since the last epoch. They are passed on if the next epoch is in the span.
   */
  private final List<StationRecord> waiting = new ArrayList<>();

  private final IngesterFence fence = new IngesterFence(IngesterFence.NOBODY);
  private boolean inSpan;
  private long epochs;
  private long otherEpochs;
  private long unreadable;

  private StationReader(GpsTime from, GpsTime to, Consumer<StationRecord> out) {
    this.from = from;
    this.to = to;
    this.out = out;
  }

  /**
   * Passes on, in order, the epochs from {@code from} until before {@code to}, the records between
   * them, and the settings, metadata and ephemerides that came before. A recording's epochs can lie
   * anywhere in the log, so the station's whole partition is read.
   *
   * @throws UnavailableException if the cluster cannot be read
   */
  public static Result read(
      KafkaSettings settings,
      String station,
      GpsTime from,
      GpsTime to,
      Consumer<StationRecord> out) {
    StationReader reader = new StationReader(from, to, out);
    scan(
        settings,
        settings.name(Topic.EPOCHS),
        station,
        record -> {
          if (station.equals(record.key())) {
            reader.accept(record);
          }
        });
    return new Result(reader.epochs, reader.otherEpochs, reader.unreadable);
  }

  /** The latest status of each station that shares a partition with this one, as JSON. */
  public static Map<String, byte[]> statusesInPartitionOf(KafkaSettings settings, String station) {
    Map<String, byte[]> latest = new HashMap<>();
    scan(
        settings,
        settings.name(Topic.STATUS),
        station,
        record -> latest.compute(record.key(), (name, older) -> record.value()));
    return latest;
  }

  /** Passes on every record of the partition that holds the station. */
  private static void scan(
      KafkaSettings settings,
      String topic,
      String station,
      Consumer<ConsumerRecord<String, byte[]>> each) {
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(settings.consumer())) {
      int partitions = consumer.partitionsFor(topic, PartitionReader.TIMEOUT).size();
      if (partitions == 0) {
        throw new BadInputException("Kafka at " + settings.servers() + " has no topic " + topic);
      }
      PartitionReader.readAll(
          consumer, new TopicPartition(topic, Topics.partitionOf(station, partitions)), each);
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
  }

  /**
   * Passes on all stations' records in an offset range of one partition of {@link Topic#EPOCHS}.
   */
  public static void readOffsets(
      KafkaSettings settings,
      int partition,
      long first,
      long end,
      Consumer<ConsumerRecord<String, byte[]>> each) {
    TopicPartition only = new TopicPartition(settings.name(Topic.EPOCHS), partition);
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(settings.consumer())) {
      consumer.assign(List.of(only));
      consumer.seek(only, first);
      PartitionReader.readUntil(consumer, only, end, each);
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
  }

  private void accept(ConsumerRecord<String, byte[]> stored) {
    StationRecord record;
    try {
      record =
          StationRecordSerde.fromBytes(Objects.requireNonNullElse(stored.value(), new byte[0]));
    } catch (SerializationException e) {
      unreadable++;
      return;
    }
    if (!fence.admits(stored.headers(), record, stored.timestamp())) {
      return;
    }
    if (record instanceof Epoch epoch) {
      epoch(epoch);
    } else if (inSpan || describesStation(record)) {
      waiting.add(record);
    } else if (record instanceof Heartbeat) {
      // Keep only the latest heartbeat, which gives the link's state at the start of the span.
      waiting.removeIf(Heartbeat.class::isInstance);
      waiting.add(record);
    }
  }

  private void epoch(Epoch epoch) {
    boolean wasInSpan = inSpan;
    inSpan = !epoch.time().isBefore(from) && epoch.time().isBefore(to);
    if (inSpan) {
      waiting.forEach(out);
      waiting.clear();
      out.accept(epoch);
      epochs++;
    } else {
      otherEpochs++;
      if (wasInSpan) {
        waiting.removeIf(record -> !describesStation(record));
      }
    }
  }

  private static boolean describesStation(StationRecord record) {
    return record instanceof Ephemeris
        || record instanceof StationMetadata
        || record instanceof AntennaModel
        || record instanceof StreamDiagnostics
        || record instanceof StationSettings;
  }
}
