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

  /** Stations send at about the same moment. A poll that finds nothing for so long ends a burst. */
  static final long LULL_MILLIS = 30;

  /** An event waits no longer than this for a lull. */
  static final long PATIENCE_MILLIS = 200;

  /** However many events there are, they cause no more than one commit in this time. */
  static final long SPACING_MILLIS = 100;

  /** Streams looks after each run of records and after each poll, but not more often than this. */
  private static final Duration LOOK = Duration.ofMillis(3);

  private static final ThreadLocal<CommitPace> OF_THREAD = ThreadLocal.withInitial(CommitPace::new);

  private boolean isWaiting;
  private long waitingSinceMillis;
  private long committedMillis;

  /** Since the last look. */
  private boolean hadRecord;

  static CommitPace ofThisThread() {
    return OF_THREAD.get();
  }

  /** Comes with each record. */
  void noteRecord() {
    hadRecord = true;
  }

  /** Sees to it that the transaction ends soon. */
  void hurry(ProcessingContext context) {
    long nowMillis = context.currentSystemTimeMs();
    // A wait never ends if its task has moved away, or if the clock was set back.
    if (isWaiting && Math.abs(nowMillis - waitingSinceMillis) < USUAL.toMillis()) {
      return;
    }
    isWaiting = true;
    waitingSinceMillis = nowMillis;
    // A standing schedule would make a task commit even while it has no input.
    AtomicReference<Cancellable> looks = new AtomicReference<>(() -> {});
    looks.set(
        context.schedule(
            LOOK,
            PunctuationType.WALL_CLOCK_TIME,
            millis -> {
              if (endsWait(millis)) {
                Objects.requireNonNull(looks.get()).cancel();
                context.commit();
              }
            }));
  }

  private boolean endsWait(long nowMillis) {
    boolean isLull = !hadRecord && Math.abs(nowMillis - committedMillis) >= SPACING_MILLIS;
    hadRecord = false;
    if (!isLull && nowMillis - waitingSinceMillis < PATIENCE_MILLIS) {
      return false;
    }
    isWaiting = false;
    committedMillis = nowMillis;
    return true;
  }
}
