package io.epochwatch.qc.health;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.station.StationSettings;
import java.util.List;

/**
 * The health check for {@code mixed_sources}. It reports a problem while the RTCM decoder finds the
 * data of two receivers in one stream, and suspends the other checks meanwhile.
 */
final class MixedSources implements Symptom {

  /**
   * The alarm outlasts the time that a restarted decoder needs to detect the second source again.
   */
  private static final double SECONDS_TO_CLEAR = 30;

  private final HysteresisAlarm alarm = new HysteresisAlarm(5, SECONDS_TO_CLEAR);
  private String evidence = "";
  private boolean present;

  @Override
  public void count(CheckedEpoch checked) {
    present = !checked.signs().secondSource().isEmpty();
    evidence = present ? checked.signs().secondSource() : evidence;
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    alarm.update(present, !present, 0, seconds);
  }

  @Override
  public boolean invalidatesData() {
    return present || alarm.isRaised();
  }

  @Override
  public void report(List<Problem> problems) {
    if (alarm.isRaised()) {
      problems.add(
          new Problem(Cause.MIXED_SOURCES, "", "Two sources share the stream: " + evidence));
    }
  }

  @Override
  public void transfer(State state) {
    alarm.transfer(state);
    evidence = state.of(evidence);
    present = state.of(present);
  }
}
