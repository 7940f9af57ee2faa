package io.epochwatch.kafka.owned;

import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.LogRateLimiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the rows of an {@link OwnedTable} to Kafka on its own thread, so that callers never block.
 * During an outage it keeps only the latest value of each row, so its memory is bounded by the
 * table's size. The ingester's {@code Outbox} differs in that it must keep every record, in order.
 */
final class TableWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TableWriter.class);
  private static final long RETRY_MILLIS = 1_000;

  private final KafkaSettings settings;
  private final TopicPartition partition;
  private final Producer<String, byte[]> producer;
  private final Thread thread = new Thread(this::run, "table-writer");
  private final LogRateLimiter warnings = new LogRateLimiter();
  private final Map<String, ProducerRecord<String, byte[]>> unwritten = new LinkedHashMap<>();

  TableWriter(KafkaSettings settings, TopicPartition partition) {
    this.settings = settings;
    this.partition = partition;
    Properties client = settings.producer();
    client.remove(ProducerConfig.PARTITIONER_CLASS_CONFIG);
    producer = new KafkaProducer<>(client);
    thread.setDaemon(true);
    thread.start();
  }

  /** Queues a row's new value. Null deletes the row. */
  synchronized void put(String key, byte @Nullable [] value) {
    unwritten.put(key, new ProducerRecord<>(partition.topic(), partition.partition(), key, value));
    notifyAll();
  }

  /** Waits until Kafka has acknowledged every row. Returns false if the time runs out first. */
  synchronized boolean awaitWritten(Duration timeout) throws InterruptedException {
    long deadlineNanos = System.nanoTime() + timeout.toNanos();
    while (!unwritten.isEmpty() && deadlineNanos - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadlineNanos - System.nanoTime());
    }
    return unwritten.isEmpty();
  }

  /** Drops the unwritten rows, which are out of date once another process owns the table. */
  synchronized void discard() {
    unwritten.clear();
  }

  boolean isAlive() {
    return thread.isAlive();
  }

  private void run() {
    try {
      while (!thread.isInterrupted()) {
        write(awaitRows());
      }
    } catch (InterruptedException e) {
      thread.interrupt();
    }
  }

  private synchronized List<ProducerRecord<String, byte[]>> awaitRows()
      throws InterruptedException {
    while (unwritten.isEmpty()) {
      wait();
    }
    return List.copyOf(unwritten.values());
  }

  private void write(List<ProducerRecord<String, byte[]>> rows) throws InterruptedException {
    try {
      List<Future<RecordMetadata>> answers = new ArrayList<>();
      for (ProducerRecord<String, byte[]> row : rows) {
        answers.add(producer.send(row));
      }
      for (int i = 0; i < rows.size(); i++) {
        awaitAnswer(answers.get(i));
        written(rows.get(i));
      }
    } catch (ExecutionException | KafkaException | IllegalStateException e) {
      if (!thread.isInterrupted() && warnings.allows()) {
        LOG.warn(
            "{} cannot be written: {}",
            partition.topic(),
            KafkaFailure.of(settings, e).getMessage());
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  /**
   * Waits for an acknowledgement. A row that is too large is given up, so that it blocks no others.
   */
  private void awaitAnswer(Future<RecordMetadata> answer)
      throws ExecutionException, InterruptedException {
    try {
      answer.get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof RecordTooLargeException)) {
        throw e;
      } else if (warnings.allows()) {
        LOG.warn("a record is too large for {}, and will not outlast a restart", partition.topic());
      }
    }
  }

  private synchronized void written(ProducerRecord<String, byte[]> row) {
    unwritten.remove(row.key(), row);
    notifyAll();
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(RETRY_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    producer.close(Duration.ZERO);
  }
}
