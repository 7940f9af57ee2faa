package io.epochwatch.process;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Decides when Kafka Streams commits its transaction. A commit costs as much as dozens of epochs,
 * so normally there is one every {@link #USUAL_INTERVAL}. But consumers see an event only after its
 * commit. So an event brings the commit forward: to the next pause in the input, and at most 150 ms
 * away. A processor that is further behind than that needs its time to catch up, so there an event
 * may wait as long as its record had waited in Kafka.
 *
 * <p>All partitions of a stream thread share one transaction, so there is one scheduler per thread.
 */
final class CommitScheduler {
  static final Duration USUAL_INTERVAL = Duration.ofSeconds(1);

  /**
   * The interval of Streams' own commit timer. That ignores our commits, so it is set to be rare.
   */
  static final Duration FALLBACK_INTERVAL = Duration.ofSeconds(5);

  /** Stations send at about the same moment. A poll that finds nothing for so long ends a burst. */
  private static final long PAUSE_MILLIS = 10;

  /** An event waits no longer than this for a pause, unless the processor is behind. */
  private static final long MAX_EVENT_WAIT_MILLIS = 150;

  /** However many events there are, they cause no more than one commit in this time. */
  private static final long MIN_SPACING_MILLIS = 100;

  /** The shortest time between two checks of whether to commit. Streams runs them between polls. */
  private static final Duration CHECK_INTERVAL = Duration.ofMillis(3);

  private static final ThreadLocal<CommitScheduler> OF_THREAD =
      ThreadLocal.withInitial(CommitScheduler::new);

  private boolean isOpen;
  private boolean hasEvent;
  private long dueMillis;
  private long committedMillis;

  /** Whether a record has come since the last check. */
  private boolean hadRecord;

  static CommitScheduler ofThisThread() {
    return OF_THREAD.get();
  }

  /** Called before each record is processed. */
  void noteRecord(ProcessingContext context) {
    hadRecord = true;
    long nowMillis = context.currentSystemTimeMs();
    if (!isCheckScheduled(nowMillis)) {
      isOpen = true;
      hasEvent = false;
      dueMillis = nowMillis + USUAL_INTERVAL.toMillis();
      checkUntilCommit(context);
    }
  }

  /**
   * Called when the present record, which the broker stored at this time, has produced an event.
   */
  void noteEvent(ProcessingContext context, long storedMillis) {
    hasEvent = true;
    long nowMillis = context.currentSystemTimeMs();
    long waitMillis = Math.max(MAX_EVENT_WAIT_MILLIS, nowMillis - storedMillis);
    dueMillis = Math.min(dueMillis, nowMillis + waitMillis);
  }

  /** How long the thread may block in a poll without delaying the next commit. */
  Duration longestPoll(Duration usual, long nowMillis) {
    if (!isCheckScheduled(nowMillis)) {
      return usual;
    }
    long millis = hasEvent ? PAUSE_MILLIS : Math.max(PAUSE_MILLIS, dueMillis - nowMillis);
    return Duration.ofMillis(Math.min(usual.toMillis(), millis));
  }

  /**
   * False also when the due time is far off: the checks' task has moved away, or the clock was set.
   */
  private boolean isCheckScheduled(long nowMillis) {
    return isOpen && Math.abs(nowMillis - dueMillis) <= USUAL_INTERVAL.toMillis();
  }

  /**
   * Schedules checks only until the commit, since a permanent schedule makes an idle task commit.
   */
  private void checkUntilCommit(ProcessingContext context) {
    AtomicReference<Cancellable> checks = new AtomicReference<>(() -> {});
    checks.set(
        context.schedule(
            CHECK_INTERVAL,
            PunctuationType.WALL_CLOCK_TIME,
            millis -> {
              if (!isOpen || isDue(millis)) {
                isOpen = false;
                committedMillis = millis;
                Objects.requireNonNull(checks.get()).cancel();
                context.commit();
              }
              hadRecord = false;
            }));
  }

  private boolean isDue(long nowMillis) {
    boolean isPause = !hadRecord && Math.abs(nowMillis - committedMillis) >= MIN_SPACING_MILLIS;
    return nowMillis >= dueMillis || (hasEvent && isPause);
  }
}
