package io.epochwatch.qc.health.position;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.metadata.MetadataComparison;
import io.epochwatch.qc.measure.position.ExpectedPosition;
import io.epochwatch.qc.measure.position.PositionMistakes;
import io.epochwatch.qc.measure.position.PositionSource;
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
 * The health check for {@code wrong_position}, which reports a station position (RTCM 1005 or 1006)
 * that rovers cannot use. It reports the first of these that holds:
 *
 * <ol>
 *   <li>The position lies far off the ground, alternates with a second one, or has stopped
 *       arriving.
 *   <li>It differs from the position that the operator states.
 *   <li>It is far from the station's own code positions, whatever the operator states.
 *   <li>The position that the operator states is far from them.
 * </ol>
 *
 * <p>Only the last two tests need orbits.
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

  private static final double HOLD_SECONDS = 10;

  /** A stream that sends its antenna height at all does so at least once a minute. */
  private static final double HEIGHT_WAIT_SECONDS = 70;

  private final PositionShift place;
  private CodePositionCheck ownAgainstCodes = new CodePositionCheck();

  /** Tests the position that the operator states: the expected one, else the configured one. */
  private CodePositionCheck statedAgainstCodes = new CodePositionCheck();

  private final HysteresisAlarm unusable = new HysteresisAlarm(HOLD_SECONDS, HOLD_SECONDS);
  private String whyUnusable = "";

  /**
   * How the broadcast position differs from the stated one; empty if it does not. It is kept while
   * an ingester that has just started waits for the first position.
   */
  private String difference = "";

  /**
   * The span of data since the last gap that could have been a restart, up to {@code
   * SELF_POSITIONING_SECONDS}.
   */
  private double sinceRestartSeconds = SELF_POSITIONING_SECONDS;

  /** For how long an antenna height that has not come could have explained the difference. */
  private double awaitedHeightSeconds;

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
    String fault = fault(checked.signs(), metadata);
    whyUnusable = fault.isEmpty() ? whyUnusable : fault;
    // A decoder that has just started has seen no position yet, and that must not clear the alarm.
    boolean heard =
        checked.signs().positionHeard() || Objects.equals(checked.signs(), StreamDiagnostics.NONE);
    unusable.update(!fault.isEmpty(), fault.isEmpty() && heard, 0, seconds);

    testAgainstCodes(metadata, settings);
    compareWithStated(metadata, settings, seconds);
  }

  private void testAgainstCodes(StationMetadata metadata, StationSettings settings) {
    Vector3 own = metadata.position();
    Vector3 configured = settings.position();
    if (metadata.approximate() && configured != null) {
      // The key exists to replace a header's position, which no rover uses.
      ownAgainstCodes = new CodePositionCheck();
    } else if (own != null && Geodetic.of(own).isTerrestrial()) {
      ownAgainstCodes.update(own, PositionSource.of(metadata), place, settings);
    }
    Vector3 expected = ExpectedPosition.referencePoint(settings.expected(), metadata);
    if (expected != null) {
      statedAgainstCodes.update(expected, PositionSource.EXPECTED, place, settings);
    } else if (configured != null) {
      statedAgainstCodes.update(configured, PositionSource.CONFIGURED, place, settings);
    } else {
      statedAgainstCodes = new CodePositionCheck();
    }
  }

  private void compareWithStated(
      StationMetadata metadata, StationSettings settings, double seconds) {
    Vector3 own = metadata.position();
    Vector3 configured = settings.position();
    boolean isExpected = settings.expected().marker() != null;
    if (metadata.approximate() || (!isExpected && configured == null)) {
      difference = "";
    } else if (own != null && isExpected) {
      MetadataComparison comparison = new MetadataComparison(settings, metadata);
      boolean lacksHeight = comparison.mayOnlyLackTheHeight();
      awaitedHeightSeconds = lacksHeight ? awaitedHeightSeconds + seconds : 0;
      boolean waits =
          lacksHeight && awaitedHeightSeconds < HEIGHT_WAIT_SECONDS && difference.isEmpty();
      String fault = waits ? "" : comparison.positionFault();
      difference = fault.isEmpty() ? "" : fault + whatTheCodesSay();
    } else if (own != null && configured != null) {
      boolean bothFit = ownAgainstCodes.isConfirmed() && statedAgainstCodes.isConfirmed();
      boolean codesDecide = ownAgainstCodes.isRaised() || statedAgainstCodes.isRaised();
      double limitMeters = settings.limit(Limit.POSITION_SHIFT_METERS);
      Enu offset = PositionMistakes.offset(configured, own);
      difference =
          bothFit || codesDecide || !ConfiguredPosition.contradicts(configured, own, limitMeters)
              ? ""
              : MetadataComparison.distance("broadcast", offset, "configured")
                  + PositionMistakes.againstRough(offset, configured, own);
    }
  }

  private String whatTheCodesSay() {
    if (ownAgainstCodes.isRaised()) {
      return statedAgainstCodes.isRaised()
          ? " The station's codes fit neither position."
          : " The station's codes show that the broadcast position is wrong.";
    }
    return statedAgainstCodes.isRaised()
        ? " The station's codes show that the expected position is wrong."
        : "";
  }

  private boolean mayBePositioningItself() {
    return sinceRestartSeconds < SELF_POSITIONING_SECONDS && !unusable.isRaised();
  }

  /** Returns why the declared position is unusable, or an empty text. */
  private String fault(StreamDiagnostics signs, StationMetadata metadata) {
    Vector3 own = metadata.position();
    Vector3 alternative = signs.rivalPosition();
    if (signs.positionIsZero()) {
      return mayBePositioningItself()
          ? ""
          : "The declared position is impossible: it is the centre of the Earth";
    }
    if (own == null) {
      return "";
    }
    Geodetic place = Geodetic.of(own);
    if (!place.isTerrestrial() && !metadata.approximate()) {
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
    String text = describe();
    if (!text.isEmpty()) {
      // Problems are joined into lists, so none ends in a full stop.
      problems.add(new Problem(Cause.WRONG_POSITION, "", text.replaceFirst("\\.$", "")));
    }
  }

  private String describe() {
    if (unusable.isRaised()) {
      return whyUnusable;
    }
    if (!difference.isEmpty()) {
      return difference;
    }
    if (ownAgainstCodes.isRaised()) {
      return ownAgainstCodes.text();
    }
    return statedAgainstCodes.isRaised() ? statedAgainstCodes.text() : "";
  }

  @Override
  public void transfer(State state) {
    ownAgainstCodes.transfer(state);
    unusable.transfer(state);
    whyUnusable = state.of(whyUnusable);
    if (state.version() >= 3) {
      statedAgainstCodes.transfer(state);
      difference = state.of(difference);
      awaitedHeightSeconds = state.of(awaitedHeightSeconds);
    } else if (state.of(false)) {
      // Version 2 tested a configured position in place of the station's own.
      statedAgainstCodes = ownAgainstCodes;
      statedAgainstCodes.nameSource(PositionSource.CONFIGURED);
      ownAgainstCodes = new CodePositionCheck();
    } else {
      ownAgainstCodes.nameSource(PositionSource.BROADCAST);
    }
    sinceRestartSeconds = state.of(sinceRestartSeconds);
  }
}
