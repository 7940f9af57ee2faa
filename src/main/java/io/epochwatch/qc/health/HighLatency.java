package io.epochwatch.qc.health;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Text;
import java.util.List;

/**
 * The health check for {@code latency}. It reports epochs that keep arriving later than the
 * station's baseline allows, or before their own time tags. The condition must last for 30 s, so
 * one burst of delayed epochs is not reported.
 */
final class HighLatency implements Symptom {

  /**
   * Caps the baseline. The cap plus the default limit is less than the leap seconds, so a receiver
   * that tags its epochs in UTC is reported from the start.
   */
  private static final double WORST_BASELINE_SECONDS = 10;

  private static final double THRESHOLD_SIGMAS = 5;

  /** The tolerance, for the link's own delay, when a latency is matched with the leap seconds. */
  private static final double USUAL_DELAY_SECONDS = 2;

  /** No link delays data for longer, so a larger latency means a recording or a wrong clock. */
  private static final double LONGEST_DELAY_SECONDS = 600;

  private final AdaptiveThreshold threshold = new AdaptiveThreshold(THRESHOLD_SIGMAS, 30, 20);
  private int leapSeconds;

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    double latency = checked.latencySeconds();
    if (Double.isNaN(latency)) {
      threshold.alarm().update(false, true, latency, seconds);
      return;
    }
    leapSeconds = settings.leapSeconds().at(checked.epoch().time());
    double limit = settings.limit(Limit.LATENCY_SECONDS);
    double bad = WORST_BASELINE_SECONDS + limit;
    if (threshold.hasLearnt(WARM_UP_SECONDS / 2)) {
      bad = Math.min(bad, threshold.baseline() + threshold.allowance(limit));
    }
    threshold
        .alarm()
        .update(
            latency >= bad || latency <= -limit,
            latency < bad - limit / 2 && latency > -limit / 2,
            latency,
            seconds);
    // A negative latency comes from a wrong clock, and must not lower the baseline.
    threshold.learn(Math.max(0, latency), limit, seconds);
  }

  @Override
  public void report(List<Problem> problems) {
    if (threshold.alarm().isRaised()) {
      problems.add(new Problem(Cause.LATENCY, "", describe(threshold.alarm().lastBadValue())));
    }
  }

  private String describe(double latency) {
    double size = Math.abs(latency);
    String amount = size < 120 ? Problem.figure(size) + " s" : Text.duration(size);
    String fact = "Epochs arrive " + amount + (latency < 0 ? " before their time tags" : " late");
    if (size > LONGEST_DELAY_SECONDS) {
      return fact + ": the stream is a recording, which needs --date, or a clock is wrong";
    }
    if (Math.abs(size - leapSeconds) <= USUAL_DELAY_SECONDS
        && (latency < 0 || !threshold.hasLearnt(WARM_UP_SECONDS / 2))) {
      return fact + ", which matches the leap seconds: the receiver mixes up UTC and GPS time";
    }
    if (latency < 0) {
      return fact + ": the receiver's clock or this machine's is wrong";
    }
    String baseline =
        threshold.hasLearnt(WARM_UP_SECONDS / 2) && threshold.baseline() <= WORST_BASELINE_SECONDS
            ? ", normally " + Problem.figure(threshold.baseline()) + " s"
            : ", which is never normal";
    return fact + baseline + ": the data is held up on its way";
  }

  @Override
  public void transfer(State state) {
    threshold.transfer(state);
    leapSeconds = state.version() >= 2 ? state.of(leapSeconds) : leapSeconds;
  }
}
