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
 * The bounded queue between the sources and Kafka. Its one thread feeds an idempotent producer that
 * never gives up, so records that wait out an outage arrive in order and once. A record takes up
 * room until Kafka has acknowledged it.
 */
final class Outbox implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);

  /** What a record costs on the heap beyond its value. */
  private static final int OVERHEAD_BYTES = 160;

  /** Recordings keep this little in flight, so live stations never queue behind them. */
  private static final long RECORDING_BYTES = 2 << 20;

  /**
   * After a batch, the next gathers for this long. A request costs the broker and the processors as
   * much as several epochs.
   */
  private static final long GATHER_MILLIS = 15;

  private static final long RETRY_MILLIS = 1_000;

  private static final long LOG_EVERY_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** One sender's part of the queue. */
  static final class Account {
    private long bytes;
    private boolean refusing;

    /** Those that Kafka has refused for good, and that no record has told of yet. */
    private final AtomicLong failedEpochs = new AtomicLong();
  }

  private record Entry(
      Account account, ProducerRecord<byte[], byte[]> record, int bytes, boolean isEpoch) {}

  private final Supplier<Producer<byte[], byte[]>> producers;
  private final Map<Topic, String> names = new EnumMap<>(Topic.class);
  private final long limitBytes;
  private final IngestMeters meters;
  private final Thread thread = new Thread(this::run, "ingest-send");
  private Producer<byte[], byte[]> producer;
  private Queue<Entry> waiting = new ArrayDeque<>();
  private final AtomicLong bytes = new AtomicLong();
  private int busyAccounts;
  private long acceptedCount;
  private long settledCount;

  /** Records that were put in ahead of the queue. A flush must not take them for its own. */
  private long insertedCount;

  private int waiters;
  private volatile boolean closed;

  /** Why the producer has handed the last record back. Confined to the sending thread. */
  private @Nullable Exception notTaken;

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
      Account account, ProducerRecord<byte[], byte[]> record, boolean isEpoch) {
    // Once refused, a station waits for real room: one hole is better than many small ones.
    long ceiling = account.refusing ? limitBytes * 3 / 4 : limitBytes;
    boolean greedy = bytes.get() > ceiling / 2 && account.bytes * busyAccounts > 2 * ceiling;
    account.refusing = bytes.get() >= ceiling || greedy;
    if (account.refusing) {
      warn("Kafka is not taking records and the buffer is filling up: epochs are being dropped");
      return false;
    }
    put(account, record, isEpoch);
    return true;
  }

  /** Queues a record whatever the room, for a sender that bounds itself. */
  synchronized void put(Account account, ProducerRecord<byte[], byte[]> record, boolean isEpoch) {
    waiting.add(accept(account, record, isEpoch));
    if (waiting.size() == 1) {
      LockSupport.unpark(thread);
    }
  }

  private synchronized Entry accept(
      Account account, ProducerRecord<byte[], byte[]> record, boolean isEpoch) {
    int size = (record.value() == null ? 0 : record.value().length) + OVERHEAD_BYTES;
    busyAccounts += account.bytes == 0 ? 1 : 0;
    account.bytes += size;
    bytes.addAndGet(size);
    acceptedCount++;
    return new Entry(account, record, size, isEpoch);
  }

  boolean isAlive() {
    return thread.isAlive();
  }

  /** Whether a source that can wait, without losing anything, should do so. */
  boolean isBusy() {
    return bytes.get() > Math.min(RECORDING_BYTES, limitBytes / 4);
  }

  /** Waits until Kafka has answered for as many records as are queued now. */
  synchronized boolean flush(Duration patience) throws InterruptedException {
    long wanted = acceptedCount - insertedCount;
    long deadline = System.nanoTime() + patience.toNanos();
    waiters++;
    try {
      while (settledCount - insertedCount < wanted && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } finally {
      waiters--;
    }
    return settledCount - insertedCount >= wanted;
  }

  private void run() {
    try {
      while (true) {
        Queue<Entry> batch = take();
        if (batch.isEmpty()) {
          LockSupport.park(this);
        }
        while (!batch.isEmpty()) {
          Entry entry = batch.remove();
          if (entry.isEpoch) {
            tellOfFailedEpochs(entry);
          }
          send(entry);
        }
        Thread.sleep(GATHER_MILLIS);
      }
    } catch (InterruptedException | InterruptException closing) {
      producer.close(Duration.ZERO);
    }
  }

  private synchronized Queue<Entry> take() {
    Queue<Entry> batch = waiting;
    waiting = new ArrayDeque<>();
    return batch;
  }

  /** Word of a hole must come before the epoch that ends it, however much is queued behind that. */
  private void tellOfFailedEpochs(Entry next) throws InterruptedException {
    long epochs = next.account.failedEpochs.getAndSet(0);
    if (epochs > 0) {
      ProducerRecord<byte[], byte[]> epoch = next.record;
      byte[] loss = StationRecordSerde.toBytes(new PipelineLoss(epochs));
      send(
          insert(
              next.account,
              new ProducerRecord<>(epoch.topic(), null, epoch.key(), loss, epoch.headers())));
    }
  }

  private synchronized Entry insert(Account account, ProducerRecord<byte[], byte[]> record) {
    insertedCount++;
    return accept(account, record, false);
  }

  private void send(Entry entry) throws InterruptedException {
    Account account = entry.account;
    int size = entry.bytes;
    boolean isEpoch = entry.isEpoch;
    Callback answer =
        (at, failure) -> {
          if (Thread.currentThread().equals(thread) && mayPass(failure)) {
            notTaken = failure;
          } else {
            settle(account, size, isEpoch, failure);
          }
        };
    while (true) {
      try {
        notTaken = null;
        var unused = producer.send(entry.record, answer);
        Exception refusal = notTaken;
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
   * A producer that has no room or no metadata for {@code max.block.ms} hands the record back
   * before {@code send} returns, whatever its delivery time-out. So it does while a right is
   * missing.
   */
  private static boolean mayPass(@Nullable Exception failure) {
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

  private synchronized void settle(
      Account account, int size, boolean isEpoch, @Nullable Exception failure) {
    account.bytes -= size;
    busyAccounts -= account.bytes == 0 ? 1 : 0;
    bytes.addAndGet(-size);
    settledCount++;
    if (failure != null && !closed) {
      meters.sendFailures.increment();
      meters.droppedEpochs.increment(isEpoch ? 1 : 0);
      account.failedEpochs.addAndGet(isEpoch ? 1 : 0);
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

  /** Gives Kafka a few seconds for what is queued, and says so if that was not enough. */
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
