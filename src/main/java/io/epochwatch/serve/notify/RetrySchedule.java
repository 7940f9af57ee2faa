package io.epochwatch.serve.notify;

import io.epochwatch.retry.ExponentialBackoff;
import io.epochwatch.serve.delivery.DeliveryFailure;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to send to a receiver again, and when to drop a message that it keeps rejecting.
 * After failures the wait grows by exponential back-off, from 2 s to 30 s. A longer {@code
 * Retry-After} header is obeyed.
 */
final class RetrySchedule {
  /** The least time between two messages, since chat services accept about one a second. */
  static final Duration MIN_INTERVAL = Duration.ofSeconds(1);

  static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

  /** The longest {@code Retry-After} that is obeyed. */
  static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  /** A message is dropped after this many rejections in a row, which take about 15 minutes. */
  static final int MAX_REJECTIONS = 34;

  private static final ExponentialBackoff.Policy BACKOFF =
      new ExponentialBackoff.Policy(MIN_INTERVAL.multipliedBy(2), LONGEST_WAIT, 0);

  private final ExponentialBackoff backoff = new ExponentialBackoff();
  private int rejections;

  /**
   * Records an attempt's outcome, null for a success, and returns the wait before the next attempt.
   */
  Duration after(@Nullable DeliveryFailure failure) {
    if (failure == null) {
      rejections = 0;
      backoff.reset();
      return MIN_INTERVAL;
    }
    rejections = failure.messageRejected() ? rejections % MAX_REJECTIONS + 1 : 0;
    Duration wait = backoff.nextWait(BACKOFF);
    Duration asked = shorter(failure.retryAfter(), LONGEST_PAUSE);
    return asked.compareTo(wait) > 0 ? asked : wait;
  }

  /** Whether the last message has been rejected so often that it should make way for the next. */
  boolean shouldDropMessage() {
    return rejections == MAX_REJECTIONS;
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
