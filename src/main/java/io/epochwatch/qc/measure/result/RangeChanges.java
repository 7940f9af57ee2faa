package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.Median;
import java.util.Arrays;

/**
 * Each satellite's time-differenced carrier phase (TDCP) residual at one epoch: the observed minus
 * the modelled range change since the previous epoch, indexed by slot. The receiver's clock change
 * is removed as the median over all satellites.
 *
 * <p>No learnt trend is removed, so consecutive values can be summed. The sum shows movements of
 * the antenna, and satellite clocks that step or drift.
 */
public final class RangeChanges {
  private static final int FEWEST_FOR_CLOCK = 3; // The fewest whose median rejects an outlier.

  private final double[] meters;
  private final boolean[] singleBand;
  private int count;

  /** Creates the table with all residuals unknown. */
  public RangeChanges(int slots) {
    meters = new double[slots];
    singleBand = new boolean[slots];
    Arrays.fill(meters, Double.NaN);
  }

  /**
   * The residual. It is NaN if the satellite has no healthy orbit, was not in the previous epoch,
   * or has phases that are flagged or disagree with each other.
   */
  public double meters(int slot) {
    return meters[slot];
  }

  /** Whether the residual comes from a single band, and so includes the ionosphere's change. */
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
