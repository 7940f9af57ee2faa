package io.epochwatch.qc.measure.timing;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/**
 * Decides from its time tag whether a station's next epoch can be processed. An epoch that is not
 * later than the last one is stale, and is left out. If time stays more than a minute behind for
 * three epochs, the step back is accepted and processing restarts from there.
 */
public final class EpochOrder implements State.Part {

  /**
   * A step back of up to this long is taken for repeated data, as after a reconnect, and waited
   * out.
   */
  private static final double REPEAT_SECONDS = 60;

  private static final int EPOCHS_TO_STEP_BACK = 3;

  /** How an epoch relates to those before it. */
  public enum Order {
    /** It follows the last one. */
    NEXT,
    /** Time starts or starts again here; nothing before it can be compared with it. */
    START,
    /** It is a repeat or has a wrong time tag, and is left out. */
    STALE
  }

  private @Nullable GpsTime last;
  private boolean hasObserved;
  private long lastBackwardNanos;
  private int backwardEpochs;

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
    } else if (last.secondsSince(time) > REPEAT_SECONDS && stepBackPersists(time)) {
      order = Order.START;
    } else {
      return Order.STALE;
    }
    last = time;
    backwardEpochs = 0;
    hasObserved |= epoch.rowCount() > 0;
    return order;
  }

  /**
   * Whether the receiver has just learnt the time from its first satellite. That jump is not a gap.
   */
  private boolean isEndOfColdStart(double stepSeconds) {
    return !hasObserved && Math.abs(stepSeconds) > REPEAT_SECONDS;
  }

  private boolean stepBackPersists(GpsTime time) {
    backwardEpochs = time.nanos() > lastBackwardNanos ? backwardEpochs + 1 : 1;
    lastBackwardNanos = time.nanos();
    return backwardEpochs >= EPOCHS_TO_STEP_BACK;
  }

  @Override
  public void transfer(State state) {
    last = state.optional(last, new GpsTime(0), State::of);
    hasObserved = state.of(hasObserved);
    lastBackwardNanos = state.of(lastBackwardNanos);
    backwardEpochs = state.of(backwardEpochs);
  }
}
