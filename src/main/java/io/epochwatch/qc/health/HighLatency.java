package io.epochwatch.qc.health;

import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Alarm;
import io.epochwatch.qc.health.symptom.Normal;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;

/** Epochs that keep coming late. One batch that was held back and then flushed passes. */
final class HighLatency implements Symptom {
  private final Normal normalSeconds = new Normal();
  private final Alarm alarm = new Alarm(30, 20);

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    double latency = checked.latencySeconds();
    if (Double.isNaN(latency)) {
      alarm.update(false, true, latency, seconds);
      return;
    }
    // A time tag from the future is no reason to expect epochs before they are measured.
    double normal = Math.max(0, normalSeconds.value());
    double limit = settings.limit(Limit.LATENCY_SECONDS);
    if (normalSeconds.hasLearnt(WARM_UP_SECONDS / 2)) {
      alarm.update(latency, normal + limit, normal + limit / 2, seconds);
    }
    if (alarm.isCalm()) {
      normalSeconds.learn(Math.max(0, latency), seconds);
    }
  }

  @Override
  public void report(List<Problem> problems) {
    if (alarm.isRaised()) {
      problems.add(
          new Problem(
              Cause.LATENCY,
              "",
              "Epochs arrive "
                  + Problem.figure(alarm.evidence())
                  + " s late, normally "
                  + Problem.figure(normalSeconds.value())
                  + " s: congested link or caster likely"));
    }
  }

  @Override
  public void transfer(State state) {
    normalSeconds.transfer(state);
    alarm.transfer(state);
  }
}
