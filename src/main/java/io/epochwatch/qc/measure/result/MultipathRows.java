package io.epochwatch.qc.measure.result;

import java.util.Arrays;

/**
 * The standard deviation of each code's multipath at one epoch, by row. NaN until a window fills.
 */
public final class MultipathRows {
  private static final int NEW_SHORT = 1;
  private static final int NEW_LONG = 2;
  private static final int OUTLIER = 4;

  private final float[] shortMeters;
  private final float[] longMeters;
  private final byte[] news;

  public MultipathRows(int rows) {
    shortMeters = new float[rows];
    Arrays.fill(shortMeters, Float.NaN);
    longMeters = shortMeters.clone();
    news = new byte[rows];
  }

  /** For an epoch whose multipath was not computed. */
  public static MultipathRows none(int rows) {
    return new MultipathRows(rows);
  }

  public void set(
      int row, double shortWindow, double longWindow, boolean newShort, boolean newLong) {
    shortMeters[row] = (float) shortWindow;
    longMeters[row] = (float) longWindow;
    news[row] = (byte) ((newShort ? NEW_SHORT : 0) | (newLong ? NEW_LONG : 0));
  }

  public void markOutlier(int row) {
    news[row] |= OUTLIER;
  }

  /** Whether this epoch's value was kept out of the windows, as an outlier or a jump. */
  public boolean isOutlier(int row) {
    return (news[row] & OUTLIER) != 0;
  }

  /** Over the last 20 epochs. */
  public double shortMeters(int row) {
    return shortMeters[row];
  }

  /** Over 600 s, renewed every 120 s. */
  public double longMeters(int row) {
    return longMeters[row];
  }

  /** True at every 20th epoch: the values at those epochs share no sample. */
  public boolean hasNewShort(int row) {
    return (news[row] & NEW_SHORT) != 0;
  }

  public boolean hasNewLong(int row) {
    return (news[row] & NEW_LONG) != 0 && !Float.isNaN(longMeters[row]);
  }
}
