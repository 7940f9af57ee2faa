package io.epochwatch.qc.health;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamCounts;
import java.util.List;

/**
 * The health check for {@code corrupt_frames}. It reports a problem when the share of RTCM frames
 * that fail their CRC rises above the station's baseline. The counts come from the ingester's
 * heartbeats, and decay over about 30 s.
 */
final class CorruptFrames implements Symptom {
  private static final double MEMORY_SECONDS = 30;

  /** Fewer recent errors are never a problem, since a share of so few frames is mostly chance. */
  private static final double FEWEST_ERRORS = 8;

  private static final double THRESHOLD_SIGMAS = 5;

  /** Caps the baseline, so that a station that has always had many bad frames is still reported. */
  private static final double WORST_BASELINE_PERCENT = 5;

  private final AdaptiveThreshold threshold = new AdaptiveThreshold(THRESHOLD_SIGMAS, 10, 15);
  private double errors;
  private double frames;

  void heartbeat(StreamCounts counts) {
    errors += counts.crcErrors();
    frames += counts.crcErrors() + counts.frames();
  }

  /** Whether any frame has failed lately. */
  boolean hasErrors() {
    return errors >= 1;
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    double percent = frames > 0 ? 100 * errors / frames : 0;
    double limit = settings.limit(Limit.CORRUPT_FRAMES_PERCENT);
    double bad =
        Math.min(threshold.baseline() + threshold.allowance(limit), WORST_BASELINE_PERCENT + limit);
    threshold
        .alarm()
        .update(
            errors >= FEWEST_ERRORS && percent >= bad,
            errors < 1 || percent < bad - limit / 2,
            percent,
            seconds);
    // Learn only well below the threshold. The share takes 30 s to build up, and that rise must not
    // be learnt as noise.
    if (percent < bad - limit / 2) {
      threshold.learn(percent, limit, seconds);
    }
    double fade =
        Math.max(0, 1 - seconds / Math.max(MEMORY_SECONDS, 20 * checked.intervalSeconds()));
    errors *= fade;
    frames *= fade;
  }

  @Override
  public void report(List<Problem> problems) {
    if (threshold.alarm().isRaised()) {
      problems.add(
          new Problem(
              Cause.CORRUPT_FRAMES,
              "",
              Math.round(threshold.alarm().lastBadValue())
                  + "% of RTCM frames fail their CRC: the line from the receiver damages bytes"));
    }
  }

  @Override
  public void transfer(State state) {
    threshold.transfer(state);
    errors = state.of(errors);
    frames = state.of(frames);
  }
}
