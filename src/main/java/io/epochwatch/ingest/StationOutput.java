package io.epochwatch.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.StationRecordSerde;
import io.epochwatch.kafka.Topic;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.StreamCounts;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * One station's ordered way into the outbox. While that is full, epochs are dropped and counted,
 * and of every other kind of record the latest is kept for when there is room. Not thread-safe.
 */
final class StationOutput {
  private final byte[] key;
  private final Outbox outbox;
  private final Meters meters;
  private final Outbox.Account account = new Outbox.Account();
  private final Map<Object, StationRecord> held = new LinkedHashMap<>();
  private long lostEpochs;

  StationOutput(String station, Outbox outbox, Meters meters) {
    this.key = station.getBytes(UTF_8);
    this.outbox = outbox;
    this.meters = meters;
  }

  /** Sends a record of a source that cannot wait. */
  void offer(StationRecord record) {
    if (record instanceof Epoch epoch) {
      meters.epochs.increment();
      if (!(releaseHeld() && reportLoss() && outbox.offer(account, toKafka(epoch), true))) {
        lostEpochs++;
        meters.droppedEpochs.increment();
      }
    } else if (!(releaseHeld() && outbox.offer(account, toKafka(record), false))) {
      hold(record);
    }
  }

  /** Sends a record whatever the room: the caller waits while the outbox is busy. */
  void put(StationRecord record) {
    if (record instanceof Epoch) {
      meters.epochs.increment();
      lostEpochs += account.takeFailedEpochs();
      putLoss();
    }
    outbox.put(account, toKafka(record), record instanceof Epoch);
  }

  /** Sends what is held, whatever the room, as no later chance will come. */
  void finish() {
    held.values().forEach(this::put);
    held.clear();
    putLoss();
  }

  void retire(String caster) {
    put(
        new Heartbeat(
            System.currentTimeMillis(), caster, LinkState.RETIRED, "", 0, StreamCounts.NONE));
  }

  private void putLoss() {
    if (lostEpochs > 0) {
      put(new PipelineLoss(lostEpochs));
      lostEpochs = 0;
    }
  }

  private boolean reportLoss() {
    lostEpochs += account.takeFailedEpochs();
    if (lostEpochs > 0 && outbox.offer(account, toKafka(new PipelineLoss(lostEpochs)), false)) {
      lostEpochs = 0;
    }
    return lostEpochs == 0;
  }

  private boolean releaseHeld() {
    if (held.isEmpty()) {
      return true;
    }
    for (Iterator<StationRecord> records = held.values().iterator(); records.hasNext(); ) {
      if (!outbox.offer(account, toKafka(records.next()), false)) {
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
    return outbox.record(Topic.EPOCHS, key, StationRecordSerde.toBytes(record));
  }
}
