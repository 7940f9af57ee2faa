package io.epochwatch.qc.measure.result;

import org.jspecify.annotations.Nullable;

/**
 * Says for each signal of each satellite in an epoch (each row) whether it counts as observed, and
 * whether its phase resumes after an {@link Interruption}.
 */
public final class TrackingRows {
  private final @Nullable Interruption[] interruptions;
  private final boolean[] observed;

  public TrackingRows(int count) {
    interruptions = new Interruption[count];
    observed = new boolean[count];
  }

  public void observe(int row, @Nullable Interruption interruption) {
    observed[row] = true;
    interruptions[row] = interruption;
  }

  public @Nullable Interruption interruption(int row) {
    return interruptions[row];
  }

  /**
   * Whether the row has a phase, or has a code where the station never sends a phase for this
   * signal.
   */
  public boolean observed(int row) {
    return observed[row];
  }
}
