package io.epochwatch.process;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Commits early when events wait, since they only show once their transaction ends. A transaction
 * costs as much as dozens of epochs, so one with nothing urgent in it lasts for {@link #USUAL}.
 *
 * <p>All partitions of a thread share one transaction, and therefore one pace.
 */
final class CommitPace {
  static final Duration USUAL = Duration.ofSeconds(1);

  /** The stations send at about the same moment, so an event waits this long for others. */
  static final long GATHER_MILLIS = 50;

  /** However many events there are, they cause no more than one commit in this time. */
  static final long SPACING_MILLIS = 100;

  private static final ThreadLocal<CommitPace> OF_THREAD = ThreadLocal.withInitial(CommitPace::new);

  /** Of the latest early commit, which may still be to come. */
  private long dueMillis;

  static CommitPace ofThisThread() {
    return OF_THREAD.get();
  }

  /** Sees to it that the transaction ends soon. */
  void hurry(ProcessingContext context) {
    long nowMillis = context.currentSystemTimeMs();
    long sinceDueMillis = nowMillis - dueMillis;
    // A time further ahead than any wait means that the clock was set back.
    if (sinceDueMillis < 0 && sinceDueMillis >= -SPACING_MILLIS) {
      return;
    }
    long waitMillis = Math.max(GATHER_MILLIS, SPACING_MILLIS - Math.abs(sinceDueMillis));
    dueMillis = nowMillis + waitMillis;
    // A standing schedule would make a task commit even while it has no input.
    AtomicReference<Cancellable> once = new AtomicReference<>(() -> {});
    once.set(
        context.schedule(
            Duration.ofMillis(waitMillis),
            PunctuationType.WALL_CLOCK_TIME,
            unused -> {
              Objects.requireNonNull(once.get()).cancel();
              context.commit();
            }));
  }
}
