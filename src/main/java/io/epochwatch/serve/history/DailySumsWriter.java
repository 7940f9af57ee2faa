package io.epochwatch.serve.history;

import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.history.HistoryTopics;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread of {@code serve} that stores each station's history for each past day, added up from
 * its hours, on {@code gnss.history-days}. It runs once the history has been read, and then every
 * hour. Each run stores whatever is missing, so it also brings along the hours of an earlier
 * release, and makes up for a run that failed.
 *
 * <p>Several instances need no coordination, since the same hours give the same record.
 */
public final class DailySumsWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DailySumsWriter.class);
  private static final Duration BETWEEN_RUNS = Duration.ofHours(1);
  private static final Duration BETWEEN_CHECKS = Duration.ofSeconds(1);

  private final KafkaSettings kafka;
  private final History history;
  private final Thread thread = new Thread(this::run, "daily-sums");

  private DailySumsWriter(KafkaSettings kafka, History history) {
    this.kafka = kafka;
    this.history = history;
  }

  public static DailySumsWriter start(KafkaSettings kafka, History history) {
    DailySumsWriter writer = new DailySumsWriter(kafka, history);
    writer.thread.setDaemon(true);
    writer.thread.start();
    return writer;
  }

  private void run() {
    try {
      while (!history.isComplete()) {
        Thread.sleep(BETWEEN_CHECKS.toMillis());
      }
      while (true) {
        store();
        Thread.sleep(BETWEEN_RUNS.toMillis());
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void store() throws InterruptedException {
    try {
      HistoryTopics.writeDays(kafka, history.unstoredDays());
    } catch (UnavailableException e) {
      LOG.warn(
          "the history's daily sums were not stored, and will be tried again in an hour: {}",
          e.getMessage());
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
