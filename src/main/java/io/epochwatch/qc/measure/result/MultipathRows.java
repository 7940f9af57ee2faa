package io.epochwatch.qc.measure.result;

import java.util.Arrays;

/**
 * The multipath of each code at one epoch, as standard deviations over a short and a long window.
 * It is indexed by the epoch's rows, one per satellite and signal. A value is NaN until its window
 * fills.
 */
public final class MultipathRows {
  private static final int NEW_SHORT = 1;
  private static final int NEW_LONG = 2;
  private static final int OUTLIER = 4;

  private final float[] shortMeters;
  private final float[] longMeters;
  private final byte[] flags;

  public MultipathRows(int rows) {
    shortMeters = new float[rows];
    Arrays.fill(shortMeters, Float.NaN);
    longMeters = shortMeters.clone();
    flags = new byte[rows];
  }

  /** For an epoch whose multipath was not computed. */
  public static MultipathRows none(int rows) {
    return new MultipathRows(rows);
  }

  public void set(
      int row, double shortWindow, double longWindow, boolean newShort, boolean newLong) {
    shortMeters[row] = (float) shortWindow;
    longMeters[row] = (float) longWindow;
    flags[row] = (byte) ((newShort ? NEW_SHORT : 0) | (newLong ? NEW_LONG : 0));
  }

  public void markOutlier(int row) {
    flags[row] |= OUTLIER;
  }

  /** Whether this epoch's value was kept out of the windows, as an outlier or a jump. */
  public boolean isOutlier(int row) {
    return (flags[row] & OUTLIER) != 0;
  }

  /** The standard deviation over the last 20 epochs. */
  public double shortMeters(int row) {
    return shortMeters[row];
  }

  /** The standard deviation over 600 s, updated every 120 s. */
  public double longMeters(int row) {
    return longMeters[row];
  }

  /** True at every 20th epoch, when the short window shares no sample with the last such value. */
  public boolean hasNewShort(int row) {
    return (flags[row] & NEW_SHORT) != 0;
  }

  public boolean hasNewLong(int row) {
    return (flags[row] & NEW_LONG) != 0 && !Float.isNaN(longMeters[row]);
  }
}
