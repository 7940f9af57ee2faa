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
 * The health check for {@code missing_epochs} at the station as a whole. It reports repeated gaps,
 * or an epoch rate that is lower than the station's baseline. A single gap, however long, is left
 * to {@link Outage}.
 */
final class MissingEpochs implements Symptom {

  /** The counts decay over this time, or over {@code MEMORY_EPOCHS} if that is longer. */
  private static final double MEMORY_SECONDS = 40;

  private static final double MEMORY_EPOCHS = 40;

  /** One or two gaps are a passing interruption, and not a link that keeps dropping data. */
  private static final double FEWEST_GAPS = 3;

  private static final double THRESHOLD_SIGMAS = 5;

  /** Caps what one gap adds, so that a single outage does not dominate the share. */
  private static final int MOST_EPOCHS_PER_GAP = 10;

  /**
   * A slower rate is reported only if it loses at least this share of the epochs, whatever the
   * limit.
   */
  private static final double SMALLEST_RATE_LOSS_PERCENT = 30;

  /** Caps the baseline, so that a station that has always lost many epochs is still reported. */
  private static final double WORST_BASELINE_PERCENT = 5;

  private final AdaptiveThreshold threshold = new AdaptiveThreshold(THRESHOLD_SIGMAS, 10, 20);
  private final Ewma baselineIntervalSeconds = new Ewma();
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
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    double percent = 100 * missed / (missed + epochs);
    double limit = settings.limit(Limit.MISSING_EPOCHS_PERCENT);
    double bad =
        Math.min(threshold.baseline() + threshold.allowance(limit), WORST_BASELINE_PERCENT + limit);
    threshold
        .alarm()
        .update(
            gaps >= FEWEST_GAPS && percent >= bad,
            gaps < 0.5 || percent < bad - 2 * limit / 3,
            percent,
            seconds);
    // Learn only well below the threshold. The share builds up gap by gap, and that rise must not
    // be learnt as noise.
    if (percent < bad - 2 * limit / 3) {
      threshold.learn(percent, limit, Math.min(seconds, 5));
    }
    evaluateRate(checked.intervalSeconds(), seconds, limit);
    double memory = Math.max(MEMORY_SECONDS, MEMORY_EPOCHS * checked.intervalSeconds());
    double fade = Math.max(0, 1 - seconds / memory);
    gaps *= fade;
    missed *= fade;
    epochs *= fade;
  }

  /**
   * Detects a lower rate. A link that loses every other epoch shows no gaps, because the longer
   * step becomes the interval.
   */
  private void evaluateRate(double intervalSeconds, double seconds, double limitPercent) {
    double lostPercent = 100 * (1 - baselineIntervalSeconds.value() / intervalSeconds);
    boolean slow =
        baselineIntervalSeconds.hasLearnt(WARM_UP_SECONDS)
            && lostPercent >= Math.max(limitPercent, SMALLEST_RATE_LOSS_PERCENT);
    slowed.update(slow, !slow, intervalSeconds, seconds);
    if (slowed.isClear()) {
      baselineIntervalSeconds.learn(intervalSeconds, seconds);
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
                  + Problem.figure(slowed.lastBadValue())
                  + " s, normally every "
                  + Problem.figure(baselineIntervalSeconds.value())
                  + " s: the output rate has been lowered"));
    } else if (threshold.alarm().isRaised()) {
      problems.add(
          new Problem(
              Cause.MISSING_EPOCHS,
              "",
              Math.round(threshold.alarm().lastBadValue())
                  + "% of recent epochs are missing, in gap after gap: the link is dropping data"));
    }
  }

  @Override
  public void transfer(State state) {
    threshold.transfer(state);
    baselineIntervalSeconds.transfer(state);
    slowed.transfer(state);
    gaps = state.of(gaps);
    missed = state.of(missed);
    epochs = state.of(epochs);
  }
}
