package io.epochwatch.qc.health.position;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.measure.position.PositionMistakes;
import io.epochwatch.qc.measure.position.PositionSource;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;

/**
 * Tests a position that a station broadcasts, or that its operator states, against the single point
 * positions (fixes) from its own codes, for {@link WrongPosition}. The position must disagree both
 * with the fixes of the last day and with the latest ones, so that a storm or a shift of the
 * antenna does not make a correct position look wrong.
 */
final class CodePositionCheck implements State.Part {
  /**
   * The limit for the approximate position in a RINEX header. No rover uses that position and the
   * report grades it, so it is a problem only if it belongs to another site.
   */
  private static final double OTHER_SITE_METERS = 1000;

  private final PositionAlarm alarm = new PositionAlarm();
  private String text = "";
  private boolean confirmed;

  /** Takes the place's new fix, if it has one. */
  void update(
      Vector3 position, PositionSource source, PositionShift place, StationSettings settings) {
    if (place.fixSeconds <= 0) {
      return;
    }
    double limitMeters =
        Math.max(
            settings.limit(Limit.POSITION_SHIFT_METERS),
            source == PositionSource.HEADER ? OTHER_SITE_METERS : 0);
    PositionVerdict verdict = place.home.judge(position, source, limitMeters);
    boolean wrong =
        verdict.isWrong() && place.latest.judge(position, source, limitMeters).isWrong();
    alarm.update(verdict, wrong, place.home.sigmaMeters(), limitMeters, place.fixSeconds);
    confirmed = verdict.isRight();
    if (wrong) {
      String guess =
          PositionMistakes.againstRough(verdict.offset(), place.home.position(), position);
      text =
          describe(source)
              + PositionMistakes.components(verdict.offset(), 0)
              + (guess.isEmpty() ? "" : "." + guess);
    }
  }

  private String describe(PositionSource source) {
    return "The %s position is %s from where the station's own codes put the antenna"
        .formatted(source.adjective(), alarm.distance());
  }

  boolean isRaised() {
    return alarm.isRaised();
  }

  /** Whether the fixes agree with the position. */
  boolean isConfirmed() {
    return confirmed && alarm.isClear();
  }

  /** The problem in words, while it is raised. */
  String text() {
    return text;
  }

  /** Snapshots before version 3 hold the alarm alone, and say only later whose it is. */
  void nameSource(PositionSource source) {
    text = describe(source);
  }

  @Override
  public void transfer(State state) {
    alarm.transfer(state);
    if (state.version() >= 3) {
      text = state.of(text);
      confirmed = state.of(confirmed);
    }
  }
}
