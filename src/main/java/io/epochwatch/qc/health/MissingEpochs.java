package io.epochwatch.qc.health;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.Ewma;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;

/**
 * Gap after gap, or a slower rate than the normal one. A single gap, however long, is an outage and
 * is over once data flows again.
 */
final class MissingEpochs implements Symptom {
  private static final double MEMORY_SECONDS = 40;
  private static final double MEMORY_EPOCHS = 40;
  private static final double FEWEST_GAPS = 3;
  private static final double TIMES_SCATTER = 5;
  private static final int MOST_EPOCHS_PER_GAP = 10;
  private static final double SMALLEST_RATE_LOSS_PERCENT = 30;

  /** A station that always loses more than this is not thereby healthy. */
  private static final double WORST_NORMAL_PERCENT = 5;

  private final AdaptiveThreshold gauge = new AdaptiveThreshold(TIMES_SCATTER, 10, 20);
  private final Ewma normalIntervalSeconds = new Ewma();
  private final HysteresisAlarm slowed = new HysteresisAlarm(10, 10);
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
    double limit = settings.limit(Limit.MISSING_EPOCHS_PERCENT);
    double bad = Math.min(gauge.normal() + gauge.allowance(limit), WORST_NORMAL_PERCENT + limit);
    gauge
        .alarm()
        .update(
            gaps >= FEWEST_GAPS && percent >= bad,
            gaps < 0.5 || percent < bad - 2 * limit / 3,
            percent,
            seconds);
    // The share builds up gap by gap, and its way up must not pass for scatter.
    if (percent < bad - 2 * limit / 3) {
      gauge.learn(percent, limit, Math.min(seconds, 5));
    }
    judgeRate(checked.intervalSeconds(), seconds, limit);
    double memory = Math.max(MEMORY_SECONDS, MEMORY_EPOCHS * checked.intervalSeconds());
    double fade = Math.max(0, 1 - seconds / memory);
    gaps *= fade;
    missed *= fade;
    epochs *= fade;
  }

  /** A link that loses every other epoch leaves no gaps, once that is learnt as the interval. */
  private void judgeRate(double intervalSeconds, double seconds, double limitPercent) {
    double lostPercent = 100 * (1 - normalIntervalSeconds.value() / intervalSeconds);
    boolean slow =
        normalIntervalSeconds.hasLearnt(WARM_UP_SECONDS)
            && lostPercent >= Math.max(limitPercent, SMALLEST_RATE_LOSS_PERCENT);
    slowed.update(slow, !slow, intervalSeconds, seconds);
    if (slowed.isCalm()) {
      normalIntervalSeconds.learn(intervalSeconds, seconds);
    }
  }

  @Override
  public void report(List<Problem> problems) {
    if (slowed.isRaised()) {
      problems.add(
          new Problem(
              Cause.MISSING_EPOCHS,
              "",
              "Epochs come every "
                  + Problem.figure(slowed.evidence())
                  + " s, normally every "
                  + Problem.figure(normalIntervalSeconds.value())
                  + " s: the output rate has been lowered"));
    } else if (gauge.alarm().isRaised()) {
      problems.add(
          new Problem(
              Cause.MISSING_EPOCHS,
              "",
              Math.round(gauge.alarm().evidence())
                  + "% of recent epochs are missing, in gap after gap: the link is dropping data"));
    }
  }

  @Override
  public void transfer(State state) {
    gauge.transfer(state);
    normalIntervalSeconds.transfer(state);
    slowed.transfer(state);
    gaps = state.of(gaps);
    missed = state.of(missed);
    epochs = state.of(epochs);
  }
}
