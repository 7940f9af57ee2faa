package io.epochwatch.qc.measure.result;

import org.jspecify.annotations.Nullable;

/** What tracking makes of one epoch, by row. */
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

  /** The row has its phase, or its code if this signal comes without a phase. */
  public boolean observed(int row) {
    return observed[row];
  }
}
