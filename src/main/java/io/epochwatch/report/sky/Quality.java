package io.epochwatch.report.sky;

import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.tally.Mean;

/**
 * The observations, slips, mean C/N0 and mean multipath in one part of the sky. {@link
 * SkyStatistics} keeps one for each sky cell, and for each signal and band of elevation.
 */
public final class Quality {
  private final Mean cn0DbHz = new Mean();
  private final Mean multipathMeters = new Mean();
  private long observations;
  private long slips;

  void add(CheckedEpoch checked, int row) {
    observations++;
    cn0DbHz.add(checked.epoch().cn0DbHz(row));
    multipathMeters.add(checked.multipath().longMeters(row));
  }

  void addSlip() {
    slips++;
  }

  public long observations() {
    return observations;
  }

  public long slips() {
    return slips;
  }

  /** The mean; NaN if there is none. */
  public double cn0DbHz() {
    return cn0DbHz.value();
  }

  /** The mean of the long window; NaN if there is none. */
  public double multipathMeters() {
    return multipathMeters.value();
  }
}
