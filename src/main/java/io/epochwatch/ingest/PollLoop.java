package io.epochwatch.ingest;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread of one Kafka consumer. It repeats a step, through any failure, until it is closed. */
final class PollLoop implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PollLoop.class);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Runnable step;
  private final Thread thread;
  private volatile boolean closing;

  PollLoop(String name, KafkaConsumer<byte[], byte[]> consumer, Runnable step) {
    this.consumer = consumer;
    this.step = step;
    thread = new Thread(this::run, name);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  boolean isAlive() {
    return thread.isAlive();
  }

  private void run() {
    String lastFailure = "";
    while (!closing) {
      try {
        step.run();
      } catch (RuntimeException e) {
        if (!closing && !lastFailure.equals(e.toString())) {
          lastFailure = e.toString();
          LOG.warn("{} will try again: {}", thread.getName(), lastFailure);
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      }
    }
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
  }

  @Override
  public void close() {
    closing = true;
    consumer.wakeup();
    LockSupport.unpark(thread);
    try {
      thread.join(10_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
