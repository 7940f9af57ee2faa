package io.epochwatch.serve.notify;

import io.epochwatch.kafka.LogRateLimiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that work while this instance is the one that sends. */
final class NotificationScheduler {
  private static final Logger LOG = LoggerFactory.getLogger(NotificationScheduler.class);

  /** A message on its way may arrive and be noted, so that the next sender does not repeat it. */
  private static final Duration LAST_ATTEMPT = Duration.ofSeconds(5);

  /** A piece of work, which returns the time until it is due again. */
  interface Chore {
    Duration run() throws InterruptedException;
  }

  private final CountDownLatch over = new CountDownLatch(1);
  private final List<Thread> threads = new ArrayList<>();
  private final LogRateLimiter warnings = new LogRateLimiter();

  void repeat(String name, Chore chore) {
    Thread thread = new Thread(() -> work(chore), name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private void work(Chore chore) {
    try {
      Duration wait = Duration.ZERO;
      while (!over.await(wait.toMillis(), TimeUnit.MILLISECONDS)) {
        try {
          wait = chore.run();
        } catch (RuntimeException e) {
          wait = RetrySchedule.PACE;
          if (warnings.allows()) {
            // Its message might quote an address.
            LOG.warn(
                "a defect in the notifications: {} at {}",
                e.getClass().getName(),
                List.of(e.getStackTrace()).stream().limit(3).toList());
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  void end() {
    over.countDown();
    long deadlineNanos = System.nanoTime() + LAST_ATTEMPT.toNanos();
    try {
      for (Thread thread : threads) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadlineNanos - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    threads.forEach(Thread::interrupt);
  }
}
