package io.epochwatch.rtcm.rover;

import io.epochwatch.rtcm.frame.Millis;

/**
 * Finds phases that leave their codes too slowly to be told from the ionosphere on one band. It
 * follows one satellite's Melbourne–Wübbena combination, the wide-lane phase minus the narrow-lane
 * code:
 *
 * <pre>MW = (f₁L₁ − f₂L₂) / (f₁ − f₂) − (f₁P₁ + f₂P₂) / (f₁ + f₂)</pre>
 *
 * Geometry, clocks and the ionosphere cancel in it, so it is constant but for code multipath. It
 * drifts if its means over successive spans change four times in a row at about the same rate, and
 * that rate is above a limit. Multipath is bounded, so longer spans allow a lower limit.
 */
final class WideLaneDrift {
  private static final int STEADY_CHANGES = 4;

  // Both limits amount to 1.5 m over the four changes, which is several times the multipath that
  // is left in a mean under an open sky.
  private final Trend fast = new Trend(20 * Millis.SECOND, 0.02);
  private final Trend slow = new Trend(120 * Millis.SECOND, 0.003);

  /** Follows the means over spans of one length. */
  private static final class Trend {
    private final long spanMillis;
    private final double limitMetersPerSecond;
    private long startMillis;
    private int samples;
    private double sumMeters;
    private double lastMeanMeters = Double.NaN;
    private long lastLengthMillis;
    private double metersPerSecond;
    private int steadyChanges;

    Trend(long spanMillis, double limitMetersPerSecond) {
      this.spanMillis = spanMillis;
      this.limitMetersPerSecond = limitMetersPerSecond;
    }

    void restart() {
      samples = 0;
      sumMeters = 0;
      lastMeanMeters = Double.NaN;
      steadyChanges = 0;
    }

    void add(double meters, long nowMillis) {
      if (samples > 0 && nowMillis - startMillis >= spanMillis) {
        endSpan(nowMillis - startMillis);
      }
      startMillis = samples++ == 0 ? nowMillis : startMillis;
      sumMeters += meters;
    }

    private void endSpan(long lengthMillis) {
      double meanMeters = sumMeters / samples;
      double rate = (meanMeters - lastMeanMeters) * 2e3 / (lengthMillis + lastLengthMillis);
      // Once found, a drift lasts while it keeps its direction, even if its rate varies.
      boolean continues = SatelliteArcs.isSteady(rate, metersPerSecond) || rate * direction() > 0;
      if (Math.abs(rate) > limitMetersPerSecond) {
        steadyChanges = continues ? Math.min(STEADY_CHANGES, steadyChanges + 1) : 1;
      } else {
        steadyChanges = 0;
      }
      metersPerSecond = rate;
      lastMeanMeters = meanMeters;
      lastLengthMillis = lengthMillis;
      samples = 0;
      sumMeters = 0;
    }

    int direction() {
      return steadyChanges < STEADY_CHANGES ? 0 : (int) Math.signum(metersPerSecond);
    }
  }

  /** Forgets the arc, after a loss of lock or a change of signals. */
  void restart() {
    fast.restart();
    slow.restart();
  }

  void add(double meters, long nowMillis) {
    if (fast.direction() != 0) {
      // Otherwise the long spans would go on showing a fast drift after it has ended.
      slow.restart();
    }
    fast.add(meters, nowMillis);
    slow.add(meters, nowMillis);
  }

  /** Returns 1 while the combination drifts up, −1 while it drifts down, and otherwise 0. */
  int direction() {
    return fast.direction() != 0 ? fast.direction() : slow.direction();
  }
}
