package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the receiver position from which elevations and modelled ranges are computed. It is the
 * declared position unless the code fixes contradict it, and otherwise a running mean of the fixes.
 * The result changes only in rare steps, because each change disturbs the slip and movement
 * detectors.
 */
final class WorkingPosition implements State.Part {

  /** The memory of the running mean: one hour at one fix every 10 s. */
  private static final int MEAN_FIXES = 360;

  /** The ionosphere can bias single-band fixes by this much for hours. */
  private static final double BIAS_METERS = 12;

  /** With few spare satellites, one fix can be this far off and still look good. */
  private static final double LONE_FIX_METERS = 45;

  private static final double TOLERANCE_SIGMAS = 3;
  private static final double SMALLEST_STEP_METERS = 2;

  private final RecentFixes recent = new RecentFixes();
  private @Nullable Vector3 declared;
  private boolean contradicted;
  private boolean moving;
  private Vector3 mean = Vector3.ZERO;
  private int meanCount;

  /**
   * The mean as it is given out. It is updated only when the true mean has moved a few metres from
   * it.
   */
  private Vector3 held = Vector3.ZERO;

  void declare(@Nullable Vector3 position) {
    Vector3 usable = position != null && Geodetic.of(position).isTerrestrial() ? position : null;
    if (usable == null || !usable.equals(declared)) {
      declared = usable;
      contradicted = false;
      testDeclared();
    }
  }

  void add(Vector3 fix, double sigmaMeters) {
    recent.add(fix, sigmaMeters);
    moving = moving ? !recent.rests() : recent.travels();
    Vector3 latest = moving ? fix : recent.median();
    if (moving || meanCount == 0 || latest.minus(mean).length() > toleranceMeters(1)) {
      meanCount = 0;
      held = latest;
    }
    meanCount = Math.min(meanCount + 1, MEAN_FIXES);
    mean = mean.plus(latest.minus(mean).times(1.0 / meanCount));
    if (mean.minus(held).length() > Math.max(SMALLEST_STEP_METERS, recent.sigmaMeters() / 2)) {
      held = mean;
    }
    testDeclared();
  }

  @Nullable Vector3 position() {
    if (declared != null && !contradicted) {
      return declared;
    }
    return meanCount == 0 ? null : held;
  }

  boolean contradictsDeclared() {
    return contradicted;
  }

  boolean isMoving() {
    return moving;
  }

  @Override
  public void transfer(State state) {
    recent.transfer(state);
    declared = state.optional(declared, Vector3.ZERO, State::of);
    contradicted = state.of(contradicted);
    moving = state.of(moving);
    mean = state.of(mean);
    meanCount = state.of(meanCount);
    held = state.of(held);
  }

  /**
   * Tests the declared position, with hysteresis: once rejected, it must come within half the
   * tolerance.
   */
  private void testDeclared() {
    if (declared != null && meanCount > 0) {
      double unproven = moving ? 0 : LONE_FIX_METERS / meanCount;
      double limit =
          contradicted ? toleranceMeters(MEAN_FIXES) / 2 : toleranceMeters(meanCount) + unproven;
      contradicted = mean.minus(declared).length() > limit;
    }
  }

  /**
   * The tolerance for a mean of this many fixes. Their errors are correlated, so averaging is
   * assumed to halve the error at best.
   */
  private double toleranceMeters(int fixes) {
    return BIAS_METERS + TOLERANCE_SIGMAS * recent.sigmaMeters() * Math.max(0.5, 1 - fixes / 60.0);
  }
}
