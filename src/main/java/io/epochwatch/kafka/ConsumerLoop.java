package io.epochwatch.kafka;

import java.time.Duration;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that polls one long-lived Kafka consumer. It repeats its owner's step until it is
 * closed, logs and retries any Kafka failure, and closes the consumer at the end. Any other
 * exception is a defect and ends the thread.
 *
 * <p>{@link TopicFollower} and the members of consumer groups run on this loop. A read that has a
 * fixed end uses {@link PartitionReader} on the caller's thread instead.
 */
public final class ConsumerLoop implements AutoCloseable {
  /** Work that is done on the loop's thread, which alone may use the consumer. */
  public interface Step {
    void run() throws InterruptedException;
  }

  /** The pause after a failure, so that a lasting one does not spin a core. */
  static final long RETRY_MILLIS = 500;

  private static final Logger LOG = LoggerFactory.getLogger(ConsumerLoop.class);

  /** Time to leave a group. It is short so that an unreachable broker does not delay a stop. */
  private static final Duration CONSUMER_CLOSE_TIMEOUT = Duration.ofSeconds(2);

  /** Covers the step under way, the last step and closing the consumer. */
  private static final Duration JOIN_TIMEOUT = Duration.ofSeconds(12);

  private final KafkaSettings settings;
  private final String topic;
  private final Consumer<?, ?> consumer;
  private final Step step;
  private final Step lastStep;
  private final Thread thread;
  private final LogRateLimiter warnings = new LogRateLimiter();
  private volatile boolean stopping;

  /**
   * Creates a loop that has yet to be started.
   *
   * @param topic the name of the consumer's topic, for the log
   * @param step polls once
   * @param lastStep runs once after the loop has been stopped, while the consumer is still open
   */
  public ConsumerLoop(
      String threadName,
      KafkaSettings settings,
      String topic,
      Consumer<?, ?> consumer,
      Step step,
      Step lastStep) {
    this.settings = settings;
    this.topic = topic;
    this.consumer = consumer;
    this.step = step;
    this.lastStep = lastStep;
    thread = new Thread(this::run, threadName);
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  public boolean isAlive() {
    return thread.isAlive();
  }

  public boolean isStopping() {
    return stopping;
  }

  /** Asks the loop to end and does not wait, so a step may call it too. */
  public void stop() {
    stopping = true;
    consumer.wakeup();
  }

  private void run() {
    try {
      while (!stopping) {
        stepOnce();
      }
      lastStep.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      closeConsumer();
    }
  }

  private void stepOnce() throws InterruptedException {
    try {
      step.run();
    } catch (WakeupException | TimeoutException e) {
      LOG.debug("{}: {}", topic, e.toString());
    } catch (KafkaException e) {
      if (!stopping && warnings.allows()) {
        LOG.warn("{} cannot be read: {}", topic, KafkaFailure.of(settings, e).getMessage());
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  private void closeConsumer() {
    try {
      // Without a group to leave, closing would only wait for the answer to the last fetch.
      boolean inGroup = !consumer.subscription().isEmpty();
      consumer.close(CloseOptions.timeout(inGroup ? CONSUMER_CLOSE_TIMEOUT : Duration.ZERO));
    } catch (KafkaException e) {
      LOG.debug("{}: {}", topic, e.toString());
    }
  }

  @Override
  public void close() {
    stop();
    try {
      thread.join(JOIN_TIMEOUT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
