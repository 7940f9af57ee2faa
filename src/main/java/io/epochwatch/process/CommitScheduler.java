package io.epochwatch.process;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Decides when a transaction ends. It costs as much as dozens of epochs, so one with nothing urgent
 * in it lasts for {@link #USUAL}. Events only show once it has ended, and so end it sooner.
 *
 * <p>All partitions of a thread share one transaction, and therefore one pace.
 */
final class CommitScheduler {
  static final Duration USUAL = Duration.ofSeconds(1);

  /** For Streams' own timer, which takes no notice of our commits and would only add to them. */
  static final Duration FALLBACK = Duration.ofSeconds(5);

  /** Stations send at about the same moment. A poll that finds nothing for so long ends a burst. */
  private static final long LULL_MILLIS = 20;

  /** An event waits no longer than this for a lull. */
  private static final long PATIENCE_MILLIS = 200;

  /** However many events there are, they cause no more than one commit in this time. */
  private static final long SPACING_MILLIS = 100;

  /** Streams looks after each run of records and after each poll, but not more often than this. */
  private static final Duration LOOK = Duration.ofMillis(3);

  private static final ThreadLocal<CommitScheduler> OF_THREAD =
      ThreadLocal.withInitial(CommitScheduler::new);

  private boolean isOpen;
  private boolean hasEvent;
  private long dueMillis;
  private long committedMillis;

  /** Since the last look. */
  private boolean hadRecord;

  static CommitScheduler ofThisThread() {
    return OF_THREAD.get();
  }

  /** Comes before each record is processed. */
  void noteRecord(ProcessingContext context) {
    hadRecord = true;
    long nowMillis = context.currentSystemTimeMs();
    if (!isLooking(nowMillis)) {
      isOpen = true;
      hasEvent = false;
      dueMillis = nowMillis + USUAL.toMillis();
      lookUntilCommit(context);
    }
  }

  /** The record at hand has led to an event. */
  void hurry(ProcessingContext context) {
    hasEvent = true;
    dueMillis = Math.min(dueMillis, context.currentSystemTimeMs() + PATIENCE_MILLIS);
  }

  /** How long the thread may wait for input before the next look. */
  Duration longestPoll(Duration usual, long nowMillis) {
    if (!isLooking(nowMillis)) {
      return usual;
    }
    long millis = hasEvent ? LULL_MILLIS : Math.max(LULL_MILLIS, dueMillis - nowMillis);
    return Duration.ofMillis(Math.min(usual.toMillis(), millis));
  }

  /** The looks also stop if their task has moved away, or if the clock was set back. */
  private boolean isLooking(long nowMillis) {
    return isOpen && Math.abs(nowMillis - dueMillis) <= USUAL.toMillis();
  }

  /** A standing schedule would make a task commit even while it has no input. */
  private void lookUntilCommit(ProcessingContext context) {
    AtomicReference<Cancellable> looks = new AtomicReference<>(() -> {});
    looks.set(
        context.schedule(
            LOOK,
            PunctuationType.WALL_CLOCK_TIME,
            millis -> {
              if (!isOpen || isDue(millis)) {
                isOpen = false;
                committedMillis = millis;
                Objects.requireNonNull(looks.get()).cancel();
                context.commit();
              }
              hadRecord = false;
            }));
  }

  private boolean isDue(long nowMillis) {
    boolean isLull = !hadRecord && Math.abs(nowMillis - committedMillis) >= SPACING_MILLIS;
    return nowMillis >= dueMillis || (hasEvent && isLull);
  }
}
