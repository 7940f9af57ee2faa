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

/** Settles transactions while the processors run, since a broker can be fenced at any time. */
public final class HangingTransactionMonitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HangingTransactionMonitor.class);

  /** A transaction of ours lasts a second at most, so one that is seen twice is suspect. */
  private static final long PERIOD_SECONDS = 3;

  /**
   * The coordinator's log can be long: it is read for the same suspects only at every tenth look.
   */
  private static final int LOOKS_PER_RETRY = 10;

  /** Five minutes. Each refusal is a line in the cluster's own log. */
  private static final int LOOKS_AFTER_REFUSAL = 100;

  private final KafkaSettings settings;
  private final HangingTransactionRepair settlement;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("settle", true));
  private final Future<?> timer;
  private Set<OpenTransaction> seen = Set.of();
  private Set<OpenTransaction> tried = Set.of();
  private int looksSinceTry;
  private int looksToSkip;
  private String lastFailure = "";

  public HangingTransactionMonitor(KafkaSettings settings, HangingTransactionRepair.Scope scope) {
    this.settings = settings;
    settlement = new HangingTransactionRepair(settings, scope, LOG::warn);
    timer = thread.scheduleWithFixedDelay(this::look, 0, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  public boolean isAlive() {
    return !timer.isDone();
  }

  private void look() {
    if (looksToSkip > 0) {
      looksToSkip--;
      return;
    }
    try {
      Set<OpenTransaction> open = settlement.openParts();
      Set<OpenTransaction> suspects = new HashSet<>(open);
      suspects.retainAll(seen);
      seen = open;
      if (!suspects.equals(tried) || ++looksSinceTry >= LOOKS_PER_RETRY) {
        tried = suspects;
        looksSinceTry = 0;
        if (!settlement.settle(suspects)) {
          tried = Set.of();
        }
      }
    } catch (ExecutionException | KafkaException e) {
      failed(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** An outage is told by others. Anything else, such as a missing right, is told once. */
  private void failed(Exception failure) {
    String message = String.valueOf(KafkaFailure.of(settings, failure).getMessage());
    if (KafkaFailure.mayPass(failure)) {
      tried = Set.of();
      return;
    }
    looksToSkip =
        failure instanceof AuthorizationException
                || failure.getCause() instanceof AuthorizationException
            ? LOOKS_AFTER_REFUSAL
            : 0;
    if (!thread.isShutdown() && !message.equals(lastFailure)) {
      lastFailure = message;
      LOG.warn("transactions that are left open cannot be settled: {}", message);
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    settlement.close();
  }
}
