package io.epochwatch.kafka.transaction;

import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks for hanging transactions every 5 s while the processors run, and passes them to {@link
 * HangingTransactionRepair}. A repair at start-up is not enough, because a broker can be fenced,
 * and skip a commit marker, at any time.
 */
public final class HangingTransactionMonitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HangingTransactionMonitor.class);

  /**
   * Our transactions last a second at most, so one that is open at two polls in a row is suspect.
   */
  private static final long PERIOD_SECONDS = 5;

  /**
   * The coordinator's log can be long, so for unchanged suspects it is read only at every tenth
   * poll.
   */
  private static final int POLLS_PER_RETRY = 10;

  /**
   * The pause after an ACL refusal, five minutes, since each refusal adds a line to the cluster's
   * log.
   */
  private static final int POLLS_AFTER_REFUSAL = 60;

  private final KafkaSettings settings;
  private final HangingTransactionRepair repairer;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("settle", true));
  private final Future<?> timer;
  private Set<OpenTransaction> seen = Set.of();
  private Set<OpenTransaction> tried = Set.of();
  private int pollsSinceTry;
  private int pollsToSkip;
  private String lastFailure = "";

  public HangingTransactionMonitor(KafkaSettings settings, HangingTransactionRepair.Scope scope) {
    this.settings = settings;
    repairer = new HangingTransactionRepair(settings, scope, LOG::warn);
    timer = thread.scheduleWithFixedDelay(this::poll, 0, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  public boolean isAlive() {
    return !timer.isDone();
  }

  private void poll() {
    if (pollsToSkip > 0) {
      pollsToSkip--;
      return;
    }
    try {
      Set<OpenTransaction> open = repairer.openTransactions();
      Set<OpenTransaction> suspects = new HashSet<>(open);
      suspects.retainAll(seen);
      seen = open;
      if (!suspects.equals(tried) || ++pollsSinceTry >= POLLS_PER_RETRY) {
        tried = suspects;
        pollsSinceTry = 0;
        if (!repairer.repair(suspects)) {
          tried = Set.of();
        }
      }
    } catch (ExecutionException | KafkaException e) {
      failed(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Logs a lasting failure, such as a missing ACL, once. Outages are reported elsewhere. */
  private void failed(Exception failure) {
    String message = String.valueOf(KafkaFailure.of(settings, failure).getMessage());
    if (KafkaFailure.isTransient(failure)) {
      tried = Set.of();
      return;
    }
    pollsToSkip =
        failure instanceof AuthorizationException
                || failure.getCause() instanceof AuthorizationException
            ? POLLS_AFTER_REFUSAL
            : 0;
    if (!thread.isShutdown() && !message.equals(lastFailure)) {
      lastFailure = message;
      LOG.warn("transactions that are left open cannot be settled: {}", message);
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    repairer.close();
  }
}
