package io.epochwatch.serve.notify;

import io.epochwatch.retry.ExponentialBackoff;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** When one entry's next attempt is due, and when a message is given up. */
final class RetrySchedule {
  /** Chats take about one message a second. */
  static final Duration PACE = Duration.ofSeconds(1);

  static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

  /** The most that a receiver's own {@code Retry-After} is granted. */
  static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  /** With the longest wait between them, this many take a quarter of an hour. */
  static final int MOST_OBJECTIONS = 34;

  private static final ExponentialBackoff.Policy BACKOFF =
      new ExponentialBackoff.Policy(PACE.multipliedBy(2), LONGEST_WAIT, 0);

  private final ExponentialBackoff backoff = new ExponentialBackoff();
  private int objections;

  /** Takes the outcome of an attempt, null for a success, and returns the time until the next. */
  Duration after(@Nullable DeliveryFailure rebuff) {
    if (rebuff == null) {
      objections = 0;
      backoff.reset();
      return PACE;
    }
    objections = rebuff.ofMessage() ? objections % MOST_OBJECTIONS + 1 : 0;
    Duration wait = backoff.nextWait(BACKOFF);
    Duration asked = shorter(rebuff.pause(), LONGEST_PAUSE);
    return asked.compareTo(wait) > 0 ? asked : wait;
  }

  /** Whether the last message is to make way for those behind it. */
  boolean isHopeless() {
    return objections == MOST_OBJECTIONS;
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
