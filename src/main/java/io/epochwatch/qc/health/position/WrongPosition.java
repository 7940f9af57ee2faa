package io.epochwatch.qc.health.position;

import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.timing.IntervalEstimator;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamDiagnostics;
import java.util.List;
import java.util.Objects;

/**
 * The health check for {@code wrong_position}, which reports a declared station position (RTCM 1005
 * or 1006) that rovers cannot use. The position may be far from the station's own code positions,
 * lie far off the ground, alternate with a second one, or have stopped arriving. Only the first of
 * these tests needs orbits.
 */
public final class WrongPosition implements Symptom {

  /**
   * The position is overdue after this many of its usual intervals, which allows for a few lost
   * messages.
   */
  private static final double OVERDUE_INTERVALS = 6;

  private static final double LEAST_OVERDUE_SECONDS = 60;

  /**
   * A restarted receiver may run a survey-in for some minutes, and send zeros or no position
   * meanwhile. The same wait applies if the message interval is unknown.
   */
  private static final double SELF_POSITIONING_SECONDS = 600;

  /** A shorter gap cannot be a restart of the receiver. */
  private static final double RESTART_SECONDS = 10;

  /**
   * The limit for the approximate position in a RINEX header. No rover uses that position and the
   * report grades it, so it is a problem only if it belongs to another site.
   */
  private static final double OTHER_SITE_METERS = 1000;

  private static final double HOLD_SECONDS = 10;

  private final PositionShift place;
  private final PositionAlarm farFromFixes = new PositionAlarm();
  private final HysteresisAlarm unusable = new HysteresisAlarm(HOLD_SECONDS, HOLD_SECONDS);
  private String whyUnusable = "";
  private boolean configured;

  /**
   * The span of data since the last gap that could have been a restart, up to {@code
   * SELF_POSITIONING_SECONDS}.
   */
  private double sinceRestartSeconds = SELF_POSITIONING_SECONDS;

  /** Shares the fixes of {@code place}, which must be evaluated before this check. */
  public WrongPosition(PositionShift place) {
    this.place = place;
  }

  @Override
  public void count(CheckedEpoch checked) {
    double step = checked.stepSeconds();
    if (step > RESTART_SECONDS && IntervalEstimator.isLong(step, checked.intervalSeconds())) {
      sinceRestartSeconds = 0;
    }
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    sinceRestartSeconds = Math.min(SELF_POSITIONING_SECONDS, sinceRestartSeconds + seconds);
    StationMetadata metadata = checked.metadata();
    String fault = fault(checked.signs(), metadata, settings);
    whyUnusable = fault.isEmpty() ? whyUnusable : fault;
    // A decoder that has just started has seen no position yet, and that must not clear the alarm.
    boolean heard =
        checked.signs().positionHeard() || Objects.equals(checked.signs(), StreamDiagnostics.NONE);
    unusable.update(!fault.isEmpty(), fault.isEmpty() && heard, 0, seconds);

    Vector3 declared = settings.declaredPosition(metadata);
    if (declared != null && place.fixSeconds > 0) {
      configured = settings.position() != null;
      boolean approximate = metadata.approximate() && !configured;
      double limitMeters =
          Math.max(
              settings.limit(Limit.POSITION_SHIFT_METERS), approximate ? OTHER_SITE_METERS : 0);
      // Compare with the baseline position, so that a storm or a shift does not make a correct
      // declaration look wrong.
      PositionVerdict verdict = place.home.judge(declared, approximate, limitMeters);
      boolean stillWrong =
          verdict.isWrong() && place.latest.judge(declared, approximate, limitMeters).isWrong();
      farFromFixes.update(
          verdict, stillWrong, place.home.sigmaMeters(), limitMeters, place.fixSeconds);
    }
  }

  private boolean mayBePositioningItself() {
    return sinceRestartSeconds < SELF_POSITIONING_SECONDS && !unusable.isRaised();
  }

  /** Returns why the declared position is unusable, or an empty text. */
  private String fault(
      StreamDiagnostics signs, StationMetadata metadata, StationSettings settings) {
    Vector3 own = metadata.position();
    Vector3 alternative = signs.rivalPosition();
    if (signs.positionIsZero() && settings.position() == null) {
      return mayBePositioningItself()
          ? ""
          : "The declared position is impossible: it is the centre of the Earth";
    }
    if (own == null) {
      return "";
    }
    Geodetic place = Geodetic.of(own);
    if (!place.isTerrestrial() && !metadata.approximate() && settings.position() == null) {
      return "The declared position is impossible: it is %s %s the ground"
          .formatted(
              PositionVerdict.formatDistance(Math.abs(place.heightMeters())),
              place.heightMeters() > 0 ? "above" : "below");
    }
    if (alternative != null) {
      return "Two positions, %s apart, are sent in turn"
          .formatted(PositionVerdict.formatDistance(alternative.minus(own).length()));
    }
    return overdue(signs);
  }

  private String overdue(StreamDiagnostics signs) {
    double usual = signs.positionIntervalSeconds();
    double limit =
        Math.max(
            Double.isNaN(usual) || mayBePositioningItself()
                ? SELF_POSITIONING_SECONDS
                : LEAST_OVERDUE_SECONDS,
            Double.isNaN(usual) ? 0 : OVERDUE_INTERVALS * usual);
    if (signs.positionSilentSeconds() < limit) {
      return "";
    }
    return "The position (message 1005 or 1006) has not come for "
        + Math.round(signs.positionSilentSeconds())
        + " s"
        + (Double.isNaN(usual) ? "" : ", and used to come every " + Problem.figure(usual) + " s");
  }

  @Override
  public void report(List<Problem> problems) {
    if (unusable.isRaised()) {
      problems.add(new Problem(Cause.WRONG_POSITION, "", whyUnusable));
    } else if (farFromFixes.isRaised()) {
      String text =
          "The %s position is %s from where the station's own codes put the antenna"
              .formatted(configured ? "configured" : "declared", farFromFixes.distance());
      problems.add(new Problem(Cause.WRONG_POSITION, "", text));
    }
  }

  @Override
  public void transfer(State state) {
    farFromFixes.transfer(state);
    unusable.transfer(state);
    whyUnusable = state.of(whyUnusable);
    configured = state.of(configured);
    sinceRestartSeconds = state.of(sinceRestartSeconds);
  }
}
