package io.epochwatch.serve.network;

import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A ring buffer of one station's main figures over the last 30 minutes, in steps of 10 s by the
 * ingester's clock. The status page draws its trend charts from it.
 */
public final class RecentValues {
  public static final int STEP_SECONDS = 10;

  static final int STEPS = 180;

  /** The quantities that are kept for each step. */
  public enum Series {
    SATELLITES,
    UPPER_CN0,
    LOWER_CN0,
    SHORT_MULTIPATH,
    LONG_MULTIPATH,
    LATENCY,
    SLIPS,
    MISSED_EPOCHS
  }

  private static final int WIDTH = Series.values().length;

  private final float[] values = new float[STEPS * WIDTH];
  private long firstStep;
  private long lastStep = -1;

  /** The number of the oldest step that is held. Steps are counted from the Unix epoch. */
  public long firstStep() {
    return Math.max(firstStep, lastStep - STEPS + 1);
  }

  /**
   * The number of the newest step. It is less than {@link #firstStep} while the buffer is empty.
   */
  public long lastStep() {
    return lastStep;
  }

  /** Returns one value, or NaN if no status gave one in that step. */
  public double value(Series series, long step) {
    return values[index(step) + series.ordinal()];
  }

  synchronized RecentValues copy() {
    RecentValues copy = new RecentValues();
    System.arraycopy(values, 0, copy.values, 0, values.length);
    copy.firstStep = firstStep;
    copy.lastStep = lastStep;
    return copy;
  }

  /**
   * Adds a status to its step. A step keeps the last value of each measurement, and the sum of each
   * count.
   */
  synchronized void add(StationStatus status, @Nullable StationStatus before) {
    if (status.updatedMillis() <= 0) {
      return;
    }
    advanceTo(status.updatedMillis() / 1000 / STEP_SECONDS);
    StationOverview figures = StationOverview.of(new StationView(status, 0.0));
    set(Series.SATELLITES, figures.satellites());
    set(Series.UPPER_CN0, figures.upperCn0DbHz());
    set(Series.LOWER_CN0, figures.lowerCn0DbHz());
    set(Series.SHORT_MULTIPATH, figures.shortMultipathMeters());
    set(Series.LONG_MULTIPATH, figures.longMultipathMeters());
    set(Series.LATENCY, figures.latencySeconds());
    if (before != null && status.totals().epochs() > before.totals().epochs()) {
      count(Series.SLIPS, slips(status) - slips(before));
      count(Series.MISSED_EPOCHS, status.totals().missedEpochs() - before.totals().missedEpochs());
    }
  }

  private void advanceTo(long step) {
    // After a takeover the new ingester's clock may be a little behind. A large jump restarts the
    // buffer.
    if (lastStep < 0 || Math.abs(step - lastStep) >= STEPS) {
      firstStep = step;
      lastStep = step - 1;
    }
    while (lastStep < step) {
      lastStep++;
      Arrays.fill(values, index(lastStep), index(lastStep) + WIDTH, Float.NaN);
    }
  }

  private void set(Series series, double value) {
    values[index(lastStep) + series.ordinal()] = (float) value;
  }

  private void count(Series series, long more) {
    double soFar = value(series, lastStep);
    set(series, (Double.isNaN(soFar) ? 0 : soFar) + Math.max(0, more));
  }

  private static int index(long step) {
    return Math.floorMod(step, STEPS) * WIDTH;
  }

  private static long slips(StationStatus status) {
    return status.systems().stream().mapToLong(SystemStatus::slips).sum();
  }
}
