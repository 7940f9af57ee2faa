package io.epochwatch.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.IngesterFence;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.Retirement;
import io.epochwatch.station.StationSettings;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * One station's ordered way into the outbox. While that is full, epochs are dropped and counted,
 * and of every other kind of record the latest is kept for when there is room. Not thread-safe.
 */
final class StationOutput {
  /**
   * Settings and metadata are repeated this often, so that they outlive the topic's retention and a
   * loss of the processor's state. A station that starts afresh has them before it has warmed up.
   */
  private static final long REMINDER_MILLIS = 50_000;

  private final byte[] key;
  private final Outbox outbox;
  private final IngestMeters meters;
  private final Outbox.Account account = new Outbox.Account();
  private final Map<Object, StationRecord> held = new LinkedHashMap<>();
  private final Map<Class<?>, StationRecord> description = new LinkedHashMap<>();
  private final long tenure =
      ThreadLocalRandom.current().nextLong(IngesterFence.NOBODY + 1, Long.MAX_VALUE);
  private boolean opened;
  private long remindedMillis;
  private long lostEpochs;

  StationOutput(String station, Outbox outbox, IngestMeters meters) {
    this.key = station.getBytes(UTF_8);
    this.outbox = outbox;
    this.meters = meters;
  }

  /** Sends a record of a source that cannot wait. */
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
    reminders(record).forEach(this::offer);
  }

  /** Sends a record whatever the room: the caller waits while the outbox is busy. */
  void put(StationRecord record) {
    if (record instanceof Epoch) {
      meters.epochs.increment();
      putLoss();
    }
    outbox.put(account, toKafka(record), record instanceof Epoch);
    opened = true;
    reminders(record).forEach(this::put);
  }

  /** Sends what is held, whatever the room, as no later chance will come. */
  void finish() {
    held.values().forEach(this::put);
    held.clear();
    putLoss();
  }

  /** It opens no tenure, so it cannot fence an ingester that still has the station. */
  void retire(String caster) {
    byte[] last =
        StationRecordSerde.toBytes(Retirement.heartbeat(System.currentTimeMillis(), caster));
    outbox.put(account, outbox.record(Topic.EPOCHS, key, last), false);
  }

  private boolean tryToQueue(StationRecord record) {
    boolean queued = outbox.offer(account, toKafka(record), record instanceof Epoch);
    opened |= queued;
    return queued;
  }

  /** What is due to be repeated after this record. */
  private List<StationRecord> reminders(StationRecord record) {
    if (record instanceof StationSettings || record instanceof StationMetadata) {
      description.put(record.getClass(), record);
    } else if (record instanceof Heartbeat beat && remindedMillis == 0) {
      remindedMillis = beat.timeMillis();
    } else if (record instanceof Heartbeat beat
        && Math.abs(beat.timeMillis() - remindedMillis) >= REMINDER_MILLIS) {

      remindedMillis = beat.timeMillis();
      return List.copyOf(description.values());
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
    IngesterFence.mark(marked.headers(), tenure, !opened);
    return marked;
  }
}
