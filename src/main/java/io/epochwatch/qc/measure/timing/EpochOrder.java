package io.epochwatch.qc.measure.timing;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/** Keeps a station's epochs in order: passes over repeats, and follows a lasting step back. */
public final class EpochOrder implements State.Part {
  /** Time that is back by less than this soon catches up, as after a reconnect that resends. */
  private static final double REPEAT_SECONDS = 60;

  private static final int EPOCHS_TO_STEP_BACK = 3;

  /** How an epoch relates to those before it. */
  public enum Order {
    /** It follows the last one. */
    NEXT,
    /** Time starts or starts again here; nothing before it can be compared with it. */
    START,
    /** It is a repeat or a stray, and is left out. */
    STALE
  }

  private @Nullable GpsTime last;
  private boolean hasObserved;
  private long strayNanos;
  private int strays;

  /** The time of the last epoch that was not stale. */
  public @Nullable GpsTime last() {
    return last;
  }

  public Order place(Epoch epoch) {
    GpsTime time = epoch.time();
    Order order;
    if (last == null || isEndOfColdStart(time.secondsSince(last))) {
      order = Order.START;
    } else if (time.isAfter(last)) {
      order = Order.NEXT;
    } else if (last.secondsSince(time) > REPEAT_SECONDS && strayPersists(time)) {
      order = Order.START;
    } else {
      return Order.STALE;
    }
    last = time;
    strays = 0;
    hasObserved |= epoch.rowCount() > 0;
    return order;
  }

  /** A receiver that has seen no satellite does not know the time, so its step is no gap. */
  private boolean isEndOfColdStart(double stepSeconds) {
    return !hasObserved && Math.abs(stepSeconds) > REPEAT_SECONDS;
  }

  private boolean strayPersists(GpsTime time) {
    strays = time.nanos() > strayNanos ? strays + 1 : 1;
    strayNanos = time.nanos();
    return strays >= EPOCHS_TO_STEP_BACK;
  }

  @Override
  public void transfer(State state) {
    last = state.optional(last, new GpsTime(0), State::of);
    hasObserved = state.of(hasObserved);
    strayNanos = state.of(strayNanos);
    strays = state.of(strays);
  }
}
