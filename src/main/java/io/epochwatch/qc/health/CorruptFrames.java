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
import io.epochwatch.station.StreamCounts;
import java.util.List;

/** Frames that fail their CRC, as the heartbeats count them. */
final class CorruptFrames implements Symptom {
  private static final double MEMORY_SECONDS = 30;
  private static final double FEWEST_ERRORS = 8;
  private static final double WORST_NORMAL_PERCENT = 5;

  private final Normal normalPercent = new Normal();
  private final Alarm alarm = new Alarm(15, 20);
  private double errors;
  private double frames;

  void heartbeat(StreamCounts counts) {
    errors += counts.crcErrors();
    frames += counts.crcErrors() + counts.frames();
  }

  @Override
  public void judge(CheckedEpoch checked, double seconds, StationSettings settings) {
    double percent = frames > 0 ? 100 * errors / frames : 0;
    double normal = Math.min(normalPercent.value(), WORST_NORMAL_PERCENT);
    double limit = settings.limit(Limit.CORRUPT_FRAMES_PERCENT);
    alarm.update(
        errors >= FEWEST_ERRORS && percent >= normal + limit,
        errors < 1 || percent < normal + limit / 2,
        percent,
        seconds);
    if (alarm.isCalm()) {
      normalPercent.learn(percent, seconds);
    }
    double fade =
        Math.max(0, 1 - seconds / Math.max(MEMORY_SECONDS, 20 * checked.intervalSeconds()));
    errors *= fade;
    frames *= fade;
  }

  @Override
  public void report(List<Problem> problems) {
    if (alarm.isRaised()) {
      problems.add(
          new Problem(
              Cause.CORRUPT_FRAMES,
              "",
              Math.round(alarm.evidence())
                  + "% of RTCM frames fail their CRC: faulty serial or radio link likely"));
    }
  }

  @Override
  public void transfer(State state) {
    normalPercent.transfer(state);
    alarm.transfer(state);
    errors = state.of(errors);
    frames = state.of(frames);
  }
}
