package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.Median;
import java.util.Arrays;

/**
 * By how much more than the broadcast model each satellite's phase range has changed since the
 * epoch before, by slot. The receiver's clock is taken out as the median of all satellites. Nothing
 * that was learnt is taken out, so the changes add up: a satellite's clock that steps or runs away
 * stays in their sum, and so does a movement of the antenna.
 */
public final class RangeChanges {
  private static final int FEWEST_FOR_CLOCK = 3; // Two can outvote one.

  private final double[] meters;
  private final boolean[] singleBand;
  private int count;

  /** With no change known. */
  public RangeChanges(int slots) {
    meters = new double[slots];
    singleBand = new boolean[slots];
    Arrays.fill(meters, Double.NaN);
  }

  /**
   * NaN without a healthy orbit, if the satellite was not in the last epoch, and where its phases
   * are flagged or disagree among themselves.
   */
  public double meters(int slot) {
    return meters[slot];
  }

  /** Whether the change comes from one band, and so holds that of the ionosphere. */
  public boolean isSingleBand(int slot) {
    return singleBand[slot];
  }

  /** How many satellites have a change. */
  public int count() {
    return count;
  }

  /** Sets a change that still holds the receiver's clock. */
  public void set(int slot, double changeMeters, boolean fromOneBand) {
    meters[slot] = changeMeters;
    singleBand[slot] = fromOneBand;
  }

  /** Takes the receiver's clock out, once all changes are set. */
  public void removeClock() {
    double[] known = new double[meters.length];
    for (double change : meters) {
      if (!Double.isNaN(change)) {
        known[count++] = change;
      }
    }
    count = count < FEWEST_FOR_CLOCK ? 0 : count;
    double clockMeters = count == 0 ? Double.NaN : Median.upper(known, count);
    for (int slot = 0; slot < meters.length; slot++) {
      meters[slot] -= clockMeters;
    }
  }
}
