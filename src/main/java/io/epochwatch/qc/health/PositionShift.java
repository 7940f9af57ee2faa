package io.epochwatch.qc.health;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.checked.Fix;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Alarm;
import io.epochwatch.qc.health.symptom.Normal;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An antenna that is not where it was: by metres from the code, by centimetres from the phase. */
final class PositionShift implements Symptom {
  private static final double TIMES_SCATTER = 5;
  private static final double TIMES_SIGMA = 4;
  private static final double WORST_PDOP = 5;
  private static final int FEWEST_SATELLITES = 6;

  /** A fix whose codes disagree by more comes from bad tracking, and says nothing of the place. */
  private static final double WORST_SIGMA_METERS = 20;

  private final Normal x = new Normal();
  private final Normal y = new Normal();
  private final Normal z = new Normal();
  private final Normal scatterMeters = new Normal();
  private final Alarm shifted = new Alarm(60, 30);
  private @Nullable Vector3 fix;
  private double sigmaMeters;
  private double sinceFixSeconds;

  /** The sum of the sudden movements. */
  private Enu moved = Enu.ZERO;

  private boolean displaced;

  @Override
  public void count(CheckedEpoch checked) {
    for (Fix solved : checked.fixes()) {
      if (solved.system() == null
          && solved.used() >= FEWEST_SATELLITES
          && solved.sigmaMeters() <= WORST_SIGMA_METERS
          && solved.dop().position() <= WORST_PDOP) {
        fix = solved.position();
        sigmaMeters = solved.sigmaMeters();
      }
    }
    for (Finding finding : checked.continuity().findings()) {
      if (finding instanceof Displacement displacement) {
        moved = moved.plus(displacement.offset());
      }
    }
  }

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    double limit = settings.limit(Limit.DISPLACEMENT_METERS);
    if (displaced && moved.length() < limit) {
      moved = Enu.ZERO;
    }
    displaced = moved.length() >= limit;
    sinceFixSeconds += seconds;
    if (fix != null) {
      judgeFix(fix, Math.min(sinceFixSeconds, 30), settings.limit(Limit.POSITION_SHIFT_METERS));
      fix = null;
      sinceFixSeconds = 0;
    }
  }

  private void judgeFix(Vector3 position, double seconds, double limitMeters) {
    double meters = position.minus(new Vector3(x.value(), y.value(), z.value())).length();
    if (scatterMeters.hasLearnt(WARM_UP_SECONDS / 2)) {
      double limit = Math.max(limitMeters, TIMES_SCATTER * scatterMeters.value());
      boolean far = meters >= Math.max(limit, TIMES_SIGMA * sigmaMeters);
      shifted.update(far, meters < 0.7 * limit, meters, seconds);
    }
    if (shifted.isCalm()) {
      if (x.hasLearnt(Double.MIN_VALUE)) {
        scatterMeters.learn(meters, seconds);
      }
      x.learn(position.x(), seconds);
      y.learn(position.y(), seconds);
      z.learn(position.z(), seconds);
    }
  }

  @Override
  public void report(List<Problem> problems) {
    if (shifted.isRaised()) {
      problems.add(
          new Problem(
              Cause.POSITION_SHIFT,
              "",
              "The position is "
                  + Math.round(shifted.evidence())
                  + " m from its normal: moved antenna, swapped stream or spoofing likely"));
    } else if (displaced) {
      problems.add(
          new Problem(
              Cause.POSITION_SHIFT,
              "",
              "The antenna has moved "
                  + Math.round(100 * moved.length())
                  + " cm (east "
                  + Math.round(100 * moved.east())
                  + ", north "
                  + Math.round(100 * moved.north())
                  + ", up "
                  + Math.round(100 * moved.up())
                  + ")"));
    }
  }

  @Override
  public void transfer(State state) {
    x.transfer(state);
    y.transfer(state);
    z.transfer(state);
    scatterMeters.transfer(state);
    shifted.transfer(state);
    fix = state.optional(fix, Vector3.ZERO, State::of);
    sigmaMeters = state.of(sigmaMeters);
    sinceFixSeconds = state.of(sinceFixSeconds);
    moved = RecordCodecs.enu(state, moved);
    displaced = state.of(displaced);
  }
}
