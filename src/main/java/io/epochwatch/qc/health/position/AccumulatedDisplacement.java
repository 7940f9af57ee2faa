package io.epochwatch.qc.health.position;

import io.epochwatch.gnss.Enu;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.measure.result.Movement;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/**
 * Sums the antenna movements that were measured from the carrier phases, for {@link PositionShift}.
 * Its alarm is raised while the total displacement is at least the limit, so it clears when the
 * antenna is moved back.
 */
final class AccumulatedDisplacement implements State.Part {

  /**
   * A smaller displacement in a version 1 snapshot is discarded. Its writer could mistake jumps of
   * a few satellites for a movement of some decimetres.
   */
  private static final double LEAST_KEPT_FROM_VERSION_1_METERS = 1;

  private static final double CENTIMETERS_PER_METER = 100;
  private static final double LONGEST_IN_CENTIMETERS_METERS = 10;

  private Enu sum = Enu.ZERO;
  private double errorMeters;
  private boolean raised;

  // These describe the latest movement.
  private Enu underWay = Enu.ZERO;
  private double farthestMeters;
  private double seconds;
  private int satellites;
  private boolean moving;

  void count(@Nullable Movement movement) {
    moving = movement != null && !movement.ended();
    underWay = movement != null && moving ? movement.offset() : Enu.ZERO;
    if (movement == null) {
      return;
    }
    farthestMeters = movement.farthestMeters();
    seconds = movement.seconds();
    satellites = movement.satellites();
    if (movement.ended()) {
      sum = sum.plus(movement.offset());
      errorMeters =
          Math.sqrt(errorMeters * errorMeters + movement.errorMeters() * movement.errorMeters());
    }
  }

  void evaluate(double limitMeters) {
    if (moving) {
      raised |= farthestMeters >= limitMeters;
      return;
    }
    if (sum.length() < errorMeters || (raised && sum.length() < limitMeters)) {
      sum = Enu.ZERO;
      errorMeters = 0;
    }
    raised = sum.length() >= limitMeters;
  }

  /** Discards a total that is too large to be true, given that the codes show no shift. */
  void forgetIfBeyond(double meters) {
    if (sum.length() > meters) {
      sum = Enu.ZERO;
      errorMeters = 0;
    }
  }

  boolean isRaised() {
    return raised;
  }

  String describe() {
    Enu offset = sum.plus(underWay);
    boolean near = offset.length() < LONGEST_IN_CENTIMETERS_METERS;
    double scale = near ? CENTIMETERS_PER_METER : 1;
    String text =
        "The antenna has moved %s (east %s, north %s, up %s)"
            .formatted(
                near
                    ? Math.round(scale * offset.length()) + " cm"
                    : PositionVerdict.formatDistance(offset.length()),
                Math.round(scale * offset.east()),
                Math.round(scale * offset.north()),
                Math.round(scale * offset.up()));
    if (satellites == 0) {
      return text;
    }
    return text
        + "%s: the phases of %s satellites showed it over %s s"
            .formatted(moving ? " so far" : "", satellites, Math.round(seconds));
  }

  @Override
  public void transfer(State state) {
    sum = RecordCodecs.enu(state, sum);
    raised = state.of(raised);
    if (state.version() >= 2) {
      errorMeters = state.of(errorMeters);
      underWay = RecordCodecs.enu(state, underWay);
      farthestMeters = state.of(farthestMeters);
      seconds = state.of(seconds);
      satellites = state.of(satellites);
      moving = state.of(moving);
    } else if (sum.length() < LEAST_KEPT_FROM_VERSION_1_METERS) {
      sum = Enu.ZERO;
      raised = false;
    }
  }
}
