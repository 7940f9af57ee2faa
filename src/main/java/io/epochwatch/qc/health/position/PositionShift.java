package io.epochwatch.qc.health.position;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.movement.TdcpMovementDetector;
import io.epochwatch.qc.measure.position.FixSummary;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;

/**
 * An antenna that is not where it was. While the phases run on, they alone tell: the codes can be
 * 50 m off under scintillation or trees. Only where the phases broke do the fixes decide.
 */
public final class PositionShift implements Symptom {
  /** The latest fixes are all from after a break once so many have come. */
  private static final int FIXES_TO_RENEW = 11;

  private static final double BACK_SIGMAS = 2;

  /** Fewer fixes make no normal place. */
  private static final int FEWEST_FIXES = 6;

  /** A pause between fixes is no evidence. */
  private static final double LONGEST_FIX_SECONDS = 30;

  /** Where the antenna has been. It does not follow a shift. */
  final FixSummary home = FixSummary.ofLastDay();

  final FixSummary latest = FixSummary.ofLatest();
  private final PositionAlarm elsewhere = new PositionAlarm();
  private final AccumulatedDisplacement displaced = new AccumulatedDisplacement();

  /** Above zero from a break of the phases until the fixes have shown the old place again. */
  private int fixesToVerify;

  private boolean hasNewFix;
  private double sinceFixSeconds;

  /** The time that this look's fix stands for; zero if it has none. Set at each look. */
  double fixSeconds;

  @Override
  public void count(CheckedEpoch checked) {
    displaced.count(checked.continuity().movement());
    if (checked.continuity().rangeChanges().count() < TdcpMovementDetector.FEWEST_SATELLITES) {
      fixesToVerify = FIXES_TO_RENEW;
    }
    for (Fix fix : checked.fixes()) {
      if (fix.isAllSystems()) {
        hasNewFix = true;
        latest.add(fix);
        if (elsewhere.isClear() && !(displaced.isRaised() && hasHome())) {
          home.add(fix);
        }
      }
    }
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    displaced.evaluate(settings.limit(Limit.DISPLACEMENT_METERS));
    sinceFixSeconds += seconds;
    fixSeconds = hasNewFix && hasHome() ? Math.min(sinceFixSeconds, LONGEST_FIX_SECONDS) : 0;
    sinceFixSeconds = hasNewFix ? 0 : sinceFixSeconds;
    hasNewFix = false;
    if (fixSeconds > 0 && (fixesToVerify > 0 || !elsewhere.isClear())) {
      double limitMeters = settings.limit(Limit.POSITION_SHIFT_METERS);
      PositionVerdict verdict = home.judge(latest, limitMeters);
      elsewhere.update(verdict, true, home.sigmaMeters(), limitMeters, fixSeconds);
      // Not by the tolerance, which a spell of bad fixes widens.
      boolean back =
          verdict.distanceMeters() < Math.max(limitMeters, BACK_SIGMAS * home.sigmaMeters());
      fixesToVerify = Math.max(back ? 0 : 1, fixesToVerify - 1);
    }
  }

  private boolean hasHome() {
    return home.count() >= FEWEST_FIXES;
  }

  @Override
  public void report(List<Problem> problems) {
    if (elsewhere.isRaised()) {
      String text =
          "The data now come from another place: the code position is "
              + elsewhere.distance()
              + " from its normal since the phases broke";
      problems.add(new Problem(Cause.POSITION_SHIFT, "", text));
    } else if (displaced.isRaised()) {
      problems.add(new Problem(Cause.POSITION_SHIFT, "", displaced.describe()));
    }
  }

  @Override
  public void transfer(State state) {
    if (state.version() < 2) {
      readVersion1(state);
      return;
    }
    home.transfer(state);
    latest.transfer(state);
    elsewhere.transfer(state);
    displaced.transfer(state);
    fixesToVerify = state.of(fixesToVerify);
    hasNewFix = state.of(hasNewFix);
    sinceFixSeconds = state.of(sinceFixSeconds);
  }

  /** It kept four means, of x, y, z and the scatter, each with the time that it was learnt over. */
  private void readVersion1(State state) {
    double[] means = new double[4];
    double learntSeconds = 0;
    for (int i = 0; i < means.length; i++) {
      means[i] = state.of(0.0);
      learntSeconds = state.of(0.0);
    }
    if (learntSeconds >= WARM_UP_SECONDS) {
      home.beginAt(new Vector3(means[0], means[1], means[2]), means[3], learntSeconds);
    }
    elsewhere.transfer(state);
    // A fix that waited for the next look, and its sigma.
    state.optional(null, Vector3.ZERO, State::of);
    state.of(0.0);
    sinceFixSeconds = state.of(sinceFixSeconds);
    displaced.transfer(state);
  }
}
