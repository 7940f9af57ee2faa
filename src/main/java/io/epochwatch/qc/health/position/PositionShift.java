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
import org.jspecify.annotations.Nullable;

/**
 * The health check for {@code position_shift}, which reports an antenna that is no longer where it
 * was. While phase tracking is continuous, only the movement measured from the carrier phases
 * counts, because code positions can be 50 m off under scintillation or trees. After a break in
 * phase tracking, the latest code positions are compared with those of the last day.
 *
 * <p>No code error reaches a kilometre. Positions that jump so far come from another site, as when
 * a caster serves the wrong base, and three fixes are enough to report that or to end it.
 */
public final class PositionShift implements Symptom {

  /** After this many fixes, {@link #latest} holds none from before a break in the phases. */
  private static final int FIXES_TO_RENEW = 11;

  /** A position within this many standard deviations of the baseline counts as the same place. */
  private static final double BACK_SIGMAS = 2;

  /** The number of fixes needed for a baseline position. */
  private static final int FEWEST_FIXES = 6;

  /**
   * Caps the time that one fix counts for, so that a pause between fixes does not advance an alarm.
   */
  private static final double LONGEST_FIX_SECONDS = 30;

  /** Twenty times the largest lasting code error that real stations have shown. */
  private static final double OTHER_SITE_METERS = 1000;

  /** Two fixes of one site agree within this. Fixes with a gross error in one range do not. */
  private static final double SAME_SITE_METERS = 100;

  /** Two more than the unknowns, so that a gross error in one range has been rejected. */
  private static final int SATELLITES_OF_A_SURE_FIX = 6;

  /** The baseline position. It is not updated while a shift is reported. */
  final FixSummary home = FixSummary.ofLastDay();

  /** The last fixes, none of which is from before a jump to another site. */
  FixSummary latest = FixSummary.ofLatest();

  /** The last fix if it was far from {@link #latest}, until the next one confirms it. */
  private @Nullable Vector3 jumpedTo;

  /** Whether {@link #latest} is at another site than {@link #home}. */
  private boolean atOtherSite;

  /** Whether the station also declares that site, which shows that it is another base. */
  private boolean declaresOtherSite;

  private final PositionAlarm elsewhere = new PositionAlarm();
  private final AccumulatedDisplacement displaced = new AccumulatedDisplacement();

  /**
   * Positive from a break in the phases until the fixes have confirmed the baseline position again.
   */
  private int fixesToVerify;

  private boolean hasNewFix;
  private double sinceFixSeconds;

  /** The time that the current evaluation's fix counts for, or zero if there is no new fix. */
  double fixSeconds;

  @Override
  public void count(CheckedEpoch checked) {
    displaced.count(atOtherSite ? null : checked.continuity().movement());
    if (checked.continuity().rangeChanges().count() < TdcpMovementDetector.FEWEST_SATELLITES) {
      fixesToVerify = FIXES_TO_RENEW;
    }
    for (Fix fix : checked.fixes()) {
      if (fix.isAllSystems()) {
        add(fix);
      }
    }
  }

  private void add(Fix fix) {
    Vector3 before = jumpedTo;
    // A version 1 snapshot has a baseline position, but no latest fixes.
    boolean jumped =
        hasHome() && latest.count() > 0 && distanceMeters(latest, fix) >= OTHER_SITE_METERS;
    jumpedTo = jumped && fix.used() >= SATELLITES_OF_A_SURE_FIX ? fix.position() : null;
    if (jumpedTo != null && before != null && jumpedTo.minus(before).length() < SAME_SITE_METERS) {
      jumpedTo = null;
      latest = FixSummary.ofLatest();
      fixesToVerify = FIXES_TO_RENEW;
      atOtherSite = distanceMeters(home, fix) >= OTHER_SITE_METERS;
    }
    hasNewFix = true;
    latest.add(fix);
    boolean away = jumped || atOtherSite || !elsewhere.isClear();
    if (!away && !(displaced.isRaised() && hasHome())) {
      home.add(fix);
    }
  }

  private static double distanceMeters(FixSummary fixes, Fix fix) {
    return fixes.position().minus(fix.position()).length();
  }

  /**
   * Whether the data come from another site, or the last fix suggests so. The baselines of this
   * station's signals and equipment then do not apply.
   */
  public boolean isAtOtherSite() {
    return atOtherSite || (jumpedTo != null && sinceFixSeconds <= LONGEST_FIX_SECONDS);
  }

  /** Whether another site is being reported. */
  public boolean reportsOtherSite() {
    return atOtherSite && elsewhere.isRaised();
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
      atOtherSite &= verdict.distanceMeters() >= OTHER_SITE_METERS / 2;
      Vector3 declared = checked.metadata().position();
      declaresOtherSite =
          atOtherSite
              && declared != null
              && latest.position().minus(declared).length() < SAME_SITE_METERS;
      double weightSeconds = atOtherSite ? PositionAlarm.LONGEST_WAIT_SECONDS : fixSeconds;
      elsewhere.update(verdict, true, home.sigmaMeters(), limitMeters, weightSeconds);
      // The verdict's tolerance is not used here, because a run of bad fixes widens it.
      boolean back =
          verdict.distanceMeters() < Math.max(limitMeters, BACK_SIGMAS * home.sigmaMeters());
      if (back && fixesToVerify == 1) {
        // The phases cannot follow an antenna that is brought back while they are broken.
        displaced.forgetIfBeyond(2 * verdict.toleranceMeters());
      }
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
              + " from its normal"
              + (declaresOtherSite
                  ? ". The declared position moved with it, so the caster has switched to another base"
                  : "");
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
    if (state.version() >= 3) {
      jumpedTo = state.optional(jumpedTo, Vector3.ZERO, State::of);
      atOtherSite = state.of(atOtherSite);
      declaresOtherSite = state.of(declaresOtherSite);
    }
  }

  /**
   * Snapshot version 1 stored the means of x, y, z and the scatter, each followed by its learning
   * time.
   */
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
    // Skips a pending fix and its sigma.
    state.optional(null, Vector3.ZERO, State::of);
    state.of(0.0);
    sinceFixSeconds = state.of(sinceFixSeconds);
    displaced.transfer(state);
  }
}
