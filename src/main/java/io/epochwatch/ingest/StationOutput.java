package io.epochwatch.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.antex.AntennaSelector;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.IngesterFence;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.Retirement;
import io.epochwatch.station.StationSettings;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Serializes one station's records and queues them, in order, in the {@link Outbox}. While the
 * outbox is full, epochs are dropped and later reported in a {@link PipelineLoss}. Of every other
 * kind of record, the latest is held until there is room. Each record carries the fencing token
 * that {@link IngesterFence} checks. The class is not thread-safe.
 */
final class StationOutput {
  /**
   * Settings and metadata are repeated this often, so that they survive the topic's retention and a
   * loss of the processor's state. A station that starts afresh gets them before its warm-up ends.
   */
  private static final long REPEAT_MILLIS = 50_000;

  private final byte[] key;
  private final Outbox outbox;
  private final IngestMeters meters;
  private final Supplier<AntennaCatalog> antennas;
  private final AntennaSelector antennaSelector = new AntennaSelector();
  private final Outbox.Sender sender = new Outbox.Sender();
  private final Map<Object, StationRecord> held = new LinkedHashMap<>();
  private final Map<Class<?>, StationRecord> settingsAndMetadata = new LinkedHashMap<>();
  private final long fencingToken =
      ThreadLocalRandom.current().nextLong(IngesterFence.NOBODY + 1, Long.MAX_VALUE);
  private boolean sentFirst;
  private long repeatedMillis;
  private long lostEpochs;

  StationOutput(
      String station, Outbox outbox, IngestMeters meters, Supplier<AntennaCatalog> antennas) {
    this.antennas = antennas;
    this.key = station.getBytes(UTF_8);
    this.outbox = outbox;
    this.meters = meters;
  }

  /**
   * Sends a record of a live stream, which cannot wait. If the outbox is full, it is dropped or
   * held.
   */
  void offer(StationRecord record) {
    if (record instanceof Epoch epoch) {
      meters.epochs.increment();
      if (!(releaseHeld() && reportLoss() && tryToQueue(epoch))) {
        lostEpochs++;
        meters.droppedEpochs.increment();
      }
    } else if (!(releaseHeld() && tryToQueue(record))) {
      hold(record);
    }
    dueAfter(record).forEach(this::offer);
  }

  /** Sends a record even if the outbox is full. The caller must pause while the outbox is busy. */
  void put(StationRecord record) {
    if (record instanceof Epoch) {
      meters.epochs.increment();
      putLoss();
    }
    outbox.put(sender, toKafka(record), record instanceof Epoch);
    sentFirst = true;
    dueAfter(record).forEach(this::put);
  }

  /** Sends the held records even if the outbox is full, because the station is stopping. */
  void finish() {
    held.values().forEach(this::put);
    held.clear();
    putLoss();
  }

  /**
   * Sends the heartbeat that retires the station. It has no fencing token, so it cannot lock out an
   * ingester that still reads the station.
   */
  void retire(String caster) {
    byte[] last =
        StationRecordSerde.toBytes(Retirement.heartbeat(System.currentTimeMillis(), caster));
    outbox.put(sender, outbox.record(Topic.EPOCHS, key, last), false);
  }

  private boolean tryToQueue(StationRecord record) {
    boolean queued = outbox.offer(sender, toKafka(record), record instanceof Epoch);
    sentFirst |= queued;
    return queued;
  }

  /**
   * Returns the records that must follow this one: the antenna's model, or the settings and
   * metadata if they are due to be repeated.
   */
  private List<StationRecord> dueAfter(StationRecord record) {
    if (record instanceof StationSettings || record instanceof StationMetadata) {
      settingsAndMetadata.put(record.getClass(), record);
      AntennaModel model = antennaSelector.after(record, antennas.get());
      return model == null ? List.of() : List.of(model);
    } else if (record instanceof Heartbeat beat && repeatedMillis == 0) {
      repeatedMillis = beat.timeMillis();
    } else if (record instanceof Heartbeat beat
        && Math.abs(beat.timeMillis() - repeatedMillis) >= REPEAT_MILLIS) {

      repeatedMillis = beat.timeMillis();
      return List.copyOf(settingsAndMetadata.values());
    }
    return List.of();
  }

  private void putLoss() {
    if (lostEpochs > 0) {
      put(new PipelineLoss(lostEpochs));
      lostEpochs = 0;
    }
  }

  private boolean reportLoss() {
    if (lostEpochs > 0 && tryToQueue(new PipelineLoss(lostEpochs))) {
      lostEpochs = 0;
    }
    return lostEpochs == 0;
  }

  private boolean releaseHeld() {
    if (held.isEmpty()) {
      return true;
    }
    for (Iterator<StationRecord> records = held.values().iterator(); records.hasNext(); ) {
      if (!tryToQueue(records.next())) {
        return false;
      }
      records.remove();
    }
    return true;
  }

  private void hold(StationRecord record) {
    Object kind = record instanceof Ephemeris ephemeris ? ephemeris.satellite() : record.getClass();
    held.merge(kind, record, StationOutput::supersede);
  }

  private static StationRecord supersede(StationRecord older, StationRecord newer) {
    if (older instanceof Heartbeat first && newer instanceof Heartbeat last) {
      return last.after(first);
    }
    return newer;
  }

  private ProducerRecord<byte[], byte[]> toKafka(StationRecord record) {
    var marked = outbox.record(Topic.EPOCHS, key, StationRecordSerde.toBytes(record));
    IngesterFence.mark(marked.headers(), fencingToken, !sentFirst);
    return marked;
  }
}
