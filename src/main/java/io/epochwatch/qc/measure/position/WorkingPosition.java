package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/** Chooses between the declared position and a robust mean of the fixes, and seldom changes. */
final class WorkingPosition implements State.Part {
  private static final int MEAN_FIXES = 360;

  /** The ionosphere can hold the fixes of a single band this far off for hours. */
  private static final double BIAS_METERS = 12;

  /** With few spare satellites, one fix can be this far off and still look good. */
  private static final double LONE_FIX_METERS = 45;

  private static final double DOUBT_SIGMAS = 3;
  private static final double SMALLEST_STEP_METERS = 2;

  private final RecentFixes recent = new RecentFixes();
  private @Nullable Vector3 declared;
  private boolean contradicted;
  private boolean moving;
  private Vector3 mean = Vector3.ZERO;
  private int meanCount;

  /** The mean as it was when it had last strayed by a step. */
  private Vector3 held = Vector3.ZERO;

  void declare(@Nullable Vector3 position) {
    Vector3 usable = position != null && Geodetic.of(position).isTerrestrial() ? position : null;
    if (usable == null || !usable.equals(declared)) {
      declared = usable;
      contradicted = false;
      judgeDeclared();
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
    judgeDeclared();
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

  /** Trust is lost at the tolerance and regained at half of it, so the choice does not flicker. */
  private void judgeDeclared() {
    if (declared != null && meanCount > 0) {
      double unproven = moving ? 0 : LONE_FIX_METERS / meanCount;
      double limit =
          contradicted ? toleranceMeters(MEAN_FIXES) / 2 : toleranceMeters(meanCount) + unproven;
      contradicted = mean.minus(declared).length() > limit;
    }
  }

  /** Errors of successive fixes are much alike, so averaging is credited with half at most. */
  private double toleranceMeters(int fixes) {
    return BIAS_METERS + DOUBT_SIGMAS * recent.sigmaMeters() * Math.max(0.5, 1 - fixes / 60.0);
  }
}
