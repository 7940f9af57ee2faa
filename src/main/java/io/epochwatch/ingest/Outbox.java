package io.epochwatch.ingest;

import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.station.PipelineLoss;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The bounded in-memory queue between an ingester's stations and its Kafka producer, which keeps
 * the network threads from ever blocking on Kafka. One thread feeds an idempotent producer that
 * retries without limit, so records that wait through an outage arrive once and in order. A record
 * counts towards the limit until Kafka has acknowledged it.
 *
 * <p>The outbox keeps every record in order and refuses new ones when it is full. {@code
 * TableWriter} also never blocks, but it keeps only each key's latest value and so refuses none.
 */
final class Outbox implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);

  /** The heap that a queued record takes in addition to its value. */
  private static final int OVERHEAD_BYTES = 160;

  /** Recordings pause above this many queued bytes, so that they never delay live stations. */
  private static final long RECORDING_BYTES = 2 << 20;

  /**
   * How long records accumulate before they are sent together. One request costs the broker and the
   * processors as much as several epochs do.
   */
  private static final long LINGER_MILLIS = 35;

  private static final long RETRY_MILLIS = 1_000;

  private static final long LOG_EVERY_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** Tracks how much of the queue one station, or another writer, is using. */
  static final class Sender {
    private long bytes;
    private boolean refusing;

    /** Epochs that Kafka rejected permanently and that no {@link PipelineLoss} has reported yet. */
    private final AtomicLong failedEpochs = new AtomicLong();
  }

  private record Entry(
      Sender sender, ProducerRecord<byte[], byte[]> record, int bytes, boolean isEpoch) {}

  private final Supplier<Producer<byte[], byte[]>> producers;
  private final Map<Topic, String> names = new EnumMap<>(Topic.class);
  private final long limitBytes;
  private final IngestMeters meters;
  private final Thread thread = new Thread(this::run, "ingest-send");
  private Producer<byte[], byte[]> producer;
  private Queue<Entry> waiting = new ArrayDeque<>();
  private final AtomicLong bytes = new AtomicLong();
  private int busySenders;
  private long acceptedCount;
  private long completedCount;

  /** Loss reports that were sent ahead of the queue. {@link #flush} must not count them. */
  private long insertedCount;

  private int waiters;
  private volatile boolean closed;

  /** Why the producer rejected the last record for now. Only the sending thread uses it. */
  private @Nullable Exception transientFailure;

  private long nextLogNanos = System.nanoTime();

  Outbox(
      Supplier<Producer<byte[], byte[]>> producers,
      Function<Topic, String> names,
      long limitBytes,
      IngestMeters meters) {
    this.producers = producers;
    for (Topic topic : Topic.values()) {
      this.names.put(topic, names.apply(topic));
    }
    this.producer = producers.get();
    this.limitBytes = limitBytes;
    this.meters = meters;
    meters.gauge("buffered.bytes", "Records that Kafka has yet to acknowledge", bytes::get);
    meters.gauge("buffer.limit.bytes", "The buffer size at which epochs drop", () -> limitBytes);
    thread.setDaemon(true);
    thread.start();
  }

  ProducerRecord<byte[], byte[]> record(Topic topic, byte[] key, byte @Nullable [] value) {
    return new ProducerRecord<>(names.get(topic), key, value);
  }

  /** Queues a record, or returns false where there is no room for it. Never blocks. */
  synchronized boolean offer(
      Sender sender, ProducerRecord<byte[], byte[]> record, boolean isEpoch) {
    // After a refusal, a sender waits until a quarter of the queue is free, because one long gap
    // is better than many short ones. Once the queue is half full, a sender with more than twice
    // its equal share is refused too.
    long ceiling = sender.refusing ? limitBytes * 3 / 4 : limitBytes;
    boolean overFairShare = bytes.get() > ceiling / 2 && sender.bytes * busySenders > 2 * ceiling;
    sender.refusing = bytes.get() >= ceiling || overFairShare;
    if (sender.refusing) {
      warn("Kafka is not taking records and the buffer is filling up: epochs are being dropped");
      return false;
    }
    put(sender, record, isEpoch);
    return true;
  }

  /** Queues a record even if the queue is full. The caller must limit its own rate. */
  synchronized void put(Sender sender, ProducerRecord<byte[], byte[]> record, boolean isEpoch) {
    waiting.add(accept(sender, record, isEpoch));
    if (waiting.size() == 1) {
      LockSupport.unpark(thread);
    }
  }

  private synchronized Entry accept(
      Sender sender, ProducerRecord<byte[], byte[]> record, boolean isEpoch) {
    int size = (record.value() == null ? 0 : record.value().length) + OVERHEAD_BYTES;
    busySenders += sender.bytes == 0 ? 1 : 0;
    sender.bytes += size;
    bytes.addAndGet(size);
    acceptedCount++;
    return new Entry(sender, record, size, isEpoch);
  }

  boolean isAlive() {
    return thread.isAlive();
  }

  /** Whether sources that can pause without losing data, such as files, should do so. */
  boolean isBusy() {
    return bytes.get() > Math.min(RECORDING_BYTES, limitBytes / 4);
  }

  /** Waits until Kafka has acknowledged or rejected as many records as are queued now. */
  synchronized boolean flush(Duration timeout) throws InterruptedException {
    long wanted = acceptedCount - insertedCount;
    long deadline = System.nanoTime() + timeout.toNanos();
    waiters++;
    try {
      while (completedCount - insertedCount < wanted && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } finally {
      waiters--;
    }
    return completedCount - insertedCount >= wanted;
  }

  private void run() {
    try {
      while (true) {
        if (isEmpty()) {
          LockSupport.park(this);
        }
        Thread.sleep(LINGER_MILLIS);
        Queue<Entry> batch = take();
        while (!batch.isEmpty()) {
          Entry entry = batch.remove();
          if (entry.isEpoch) {
            reportFailedEpochs(entry);
          }
          send(entry);
        }
      }
    } catch (InterruptedException | InterruptException closing) {
      producer.close(Duration.ZERO);
    }
  }

  private synchronized boolean isEmpty() {
    return waiting.isEmpty();
  }

  private synchronized Queue<Entry> take() {
    Queue<Entry> batch = waiting;
    waiting = new ArrayDeque<>();
    return batch;
  }

  /**
   * Sends a {@link PipelineLoss} directly before the next epoch, so that the processor does not
   * take the missing epochs for a gap of the station.
   */
  private void reportFailedEpochs(Entry next) throws InterruptedException {
    long epochs = next.sender.failedEpochs.getAndSet(0);
    if (epochs > 0) {
      ProducerRecord<byte[], byte[]> epoch = next.record;
      byte[] loss = StationRecordSerde.toBytes(new PipelineLoss(epochs));
      send(
          insert(
              next.sender,
              new ProducerRecord<>(epoch.topic(), null, epoch.key(), loss, epoch.headers())));
    }
  }

  private synchronized Entry insert(Sender sender, ProducerRecord<byte[], byte[]> record) {
    insertedCount++;
    return accept(sender, record, false);
  }

  private void send(Entry entry) throws InterruptedException {
    Sender sender = entry.sender;
    int size = entry.bytes;
    boolean isEpoch = entry.isEpoch;
    Callback callback =
        (at, failure) -> {
          if (Thread.currentThread().equals(thread) && isTransient(failure)) {
            transientFailure = failure;
          } else {
            complete(sender, size, isEpoch, failure);
          }
        };
    while (true) {
      try {
        transientFailure = null;
        var unused = producer.send(entry.record, callback);
        Exception refusal = transientFailure;
        if (refusal == null) {
          return;
        }
        warn("Kafka is not taking records, which wait in the buffer: " + refusal.getMessage());
        Thread.sleep(RETRY_MILLIS);
      } catch (InterruptException closing) {
        throw closing;
      } catch (KafkaException | IllegalStateException fatal) {
        warn("The Kafka producer failed and is being replaced: " + fatal.getMessage());
        Thread.sleep(RETRY_MILLIS);
        replaceProducer();
      }
    }
  }

  /**
   * Whether sending again may succeed. A producer that lacks buffer space or metadata for {@code
   * max.block.ms} fails the record before {@code send} returns, whatever its delivery time-out is.
   * It does the same while a login or an ACL is missing.
   */
  private static boolean isTransient(@Nullable Exception failure) {
    return failure instanceof RetriableException
        || failure instanceof AuthenticationException
        || failure instanceof AuthorizationException;
  }

  private void replaceProducer() {
    try {
      producer.close(Duration.ZERO);
      producer = producers.get();
    } catch (KafkaException e) {
      warn("Cannot make a Kafka producer: " + e.getMessage());
    }
  }

  private synchronized void complete(
      Sender sender, int size, boolean isEpoch, @Nullable Exception failure) {
    sender.bytes -= size;
    busySenders -= sender.bytes == 0 ? 1 : 0;
    bytes.addAndGet(-size);
    completedCount++;
    if (failure != null && !closed) {
      meters.sendFailures.increment();
      meters.droppedEpochs.increment(isEpoch ? 1 : 0);
      sender.failedEpochs.addAndGet(isEpoch ? 1 : 0);
      warn("Kafka refused a record: " + failure.getMessage());
    }
    if (waiters > 0) {
      notifyAll();
    }
  }

  private synchronized void warn(String message) {
    if (System.nanoTime() - nextLogNanos >= 0) {
      nextLogNanos = System.nanoTime() + LOG_EVERY_NANOS;
      LOG.warn(message);
    }
  }

  /** Waits a few seconds for the queued records, and logs a warning if some are still unsent. */
  @Override
  public void close() {
    try {
      if (!flush(Duration.ofSeconds(5))) {
        LOG.warn("Stopping with {} bytes of records that Kafka has not taken", bytes);
      }
      closed = true;
      thread.interrupt();
      thread.join(5_000);
    } catch (InterruptedException e) {
      thread.interrupt();
      Thread.currentThread().interrupt();
    }
  }
}
