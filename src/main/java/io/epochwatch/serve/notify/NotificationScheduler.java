package io.epochwatch.serve.notify;

import io.epochwatch.kafka.LogRateLimiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the repeating tasks of {@link Notifier}, which evaluate the alert rules and send the
 * messages. Each runs on its own thread, until {@link #end} is called. A task that throws is logged
 * and run again a second later.
 */
final class NotificationScheduler {
  private static final Logger LOG = LoggerFactory.getLogger(NotificationScheduler.class);

  /**
   * At the end, a message that is under way gets this long to finish and be recorded, so that the
   * next sender does not repeat it.
   */
  private static final Duration LAST_ATTEMPT = Duration.ofSeconds(5);

  /** One run of a repeating task. It returns the time to wait before the next run. */
  interface Task {
    Duration run() throws InterruptedException;
  }

  private final CountDownLatch over = new CountDownLatch(1);
  private final List<Thread> threads = new ArrayList<>();
  private final LogRateLimiter warnings = new LogRateLimiter();

  void repeat(String name, Task task) {
    Thread thread = new Thread(() -> work(task), name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private void work(Task task) {
    try {
      Duration wait = Duration.ZERO;
      while (!over.await(wait.toMillis(), TimeUnit.MILLISECONDS)) {
        try {
          wait = task.run();
        } catch (RuntimeException e) {
          wait = RetrySchedule.MIN_INTERVAL;
          if (warnings.allows()) {
            // The exception's message is not logged, because it might quote a webhook's secret
            // address.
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
