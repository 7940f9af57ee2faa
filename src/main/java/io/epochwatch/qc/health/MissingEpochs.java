package io.epochwatch.qc.health;

import io.epochwatch.gnss.Limit;
import io.epochwatch.gnss.StationSettings;
import io.epochwatch.qc.CheckedEpoch;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.state.State;
import java.util.List;

/** Gap after gap. A single gap, however long, is an outage and is over once data flows again. */
final class MissingEpochs implements Symptom {
  private static final double MEMORY_SECONDS = 40;
  private static final double MEMORY_EPOCHS = 40;
  private static final double FEWEST_GAPS = 3;
  private static final int MOST_EPOCHS_PER_GAP = 10;

  /** A station that always loses more than this is not thereby healthy. */
  private static final double WORST_NORMAL_PERCENT = 5;

  private final Normal normalPercent = new Normal();
  private final Alarm alarm = new Alarm(10, 30);
  private double gaps;
  private double missed;
  private double epochs;

  void gap(Gap gap) {
    gaps++;
    missed += Math.min(gap.missedEpochs(), MOST_EPOCHS_PER_GAP);
  }

  @Override
  public void count(CheckedEpoch checked) {
    epochs++;
  }

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    double percent = 100 * missed / (missed + epochs);
    double normal = Math.min(normalPercent.value(), WORST_NORMAL_PERCENT);
    double limit = settings.limit(Limit.MISSING_EPOCHS_PERCENT);
    alarm.update(
        gaps >= FEWEST_GAPS && percent >= normal + limit,
        gaps < 0.5 || percent < normal + limit / 3,
        percent,
        seconds);
    if (alarm.isCalm()) {
      normalPercent.learn(percent, Math.min(seconds, 5));
    }
    double memory = Math.max(MEMORY_SECONDS, MEMORY_EPOCHS * checked.intervalSeconds());
    double fade = Math.max(0, 1 - seconds / memory);
    gaps *= fade;
    missed *= fade;
    epochs *= fade;
  }

  @Override
  public void report(List<Problem> problems) {
    if (alarm.isRaised()) {
      problems.add(
          new Problem(
              Cause.MISSING_EPOCHS,
              "",
              Math.round(alarm.evidence())
                  + "% of recent epochs are missing: unstable link or receiver likely"));
    }
  }

  @Override
  public void transfer(State state) {
    normalPercent.transfer(state);
    alarm.transfer(state);
    gaps = state.of(gaps);
    missed = state.of(missed);
    epochs = state.of(epochs);
  }
}
