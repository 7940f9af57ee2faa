package io.epochwatch.qc.health;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.station.StationSettings;
import java.util.List;

/** Two receivers in one stream, as the decoder has found them. */
final class MixedSources implements Symptom {

  /** Longer than a decoder takes to find the second source again after a restart. */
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
