package io.epochwatch.qc.measure.clock;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.measure.result.ClockStep;
import io.epochwatch.qc.state.State;

/**
 * Detects a receiver's millisecond clock resets in its codes, its phases and its time tags. For
 * each epoch, the slip detector calls {@link #advance}, then {@link #add} for every satellite, and
 * then {@link #step}. The class keeps its own estimate of the interval, because a jump of the time
 * tags can only be seen against their exact spacing.
 */
public final class ReceiverClock implements State.Part {
  private static final long TAG_JITTER_NANOS = 50_000; // Far below the smallest reset.

  /**
   * A tag that is off by more than an eighth of the interval indicates another data rate, not a
   * reset.
   */
  private static final int TAG_STEPS_PER_INTERVAL = 8;

  /** This many equal, longer spacings in a row establish a lower data rate. Fewer are gaps. */
  private static final int SPACINGS_FOR_LOWER_RATE = 5;

  private final ClockJumpVote codes = new ClockJumpVote();
  private final ClockJumpVote phases = new ClockJumpVote();
  private boolean started;
  private long lastNanos;
  private long spacingNanos;
  private int equalSpacings;
  private long intervalNanos;
  private boolean intervalConfirmed;
  private long codeMilliseconds;
  private long phaseMilliseconds;

  public void advance(GpsTime tag) {
    long spacing = started ? tag.nanos() - lastNanos : 0;
    equalSpacings = Math.abs(spacing - spacingNanos) <= TAG_JITTER_NANOS ? equalSpacings + 1 : 1;
    if (equalSpacings >= (spacing < intervalNanos ? 2 : SPACINGS_FOR_LOWER_RATE)) {
      equalSpacings = SPACINGS_FOR_LOWER_RATE;
      intervalNanos = spacing;
      intervalConfirmed = true;
    } else if (!intervalConfirmed) {
      intervalNanos = spacing;
      intervalConfirmed = started && equalSpacings > 1;
    }
    started = true;
    lastNanos = tag.nanos();
    spacingNanos = spacing;
  }

  /** Adds one satellite's code and phase changes, minus the change that its range rate predicts. */
  public void add(double unexpectedCodeMeters, double unexpectedPhaseMeters) {
    codes.add(unexpectedCodeMeters);
    phases.add(unexpectedPhaseMeters);
  }

  /** What jumped at this epoch. */
  public ClockStep step() {
    int code = codes.take();
    int phase = phases.take();
    int tag = tagStepMilliseconds();
    codeMilliseconds += code;
    phaseMilliseconds += phase;
    return (code | phase | tag) == 0 ? ClockStep.NONE : new ClockStep(code, phase, tag);
  }

  /** The time since the last epoch; zero at the first. */
  public double spacingSeconds() {
    return spacingNanos * 1e-9;
  }

  /** The usual time between epochs; zero at the first. */
  public double intervalSeconds() {
    return intervalNanos * 1e-9;
  }

  /** The sum of all jumps of the codes. */
  public long codeMilliseconds() {
    return codeMilliseconds;
  }

  /** The sum of all jumps of the phases. */
  public long phaseMilliseconds() {
    return phaseMilliseconds;
  }

  private int tagStepMilliseconds() {
    if (!intervalConfirmed || intervalNanos <= 0 || spacingNanos == intervalNanos) {
      return 0;
    }
    long intervals = Math.round((double) spacingNanos / intervalNanos);
    long offGrid = spacingNanos - intervals * intervalNanos;
    long whole = Math.round((double) offGrid / GpsTime.NANOS_PER_MILLISECOND);
    boolean isStep =
        Math.abs(offGrid - whole * GpsTime.NANOS_PER_MILLISECOND) <= TAG_JITTER_NANOS
            && Math.abs(offGrid)
                <= Math.min(GpsTime.TAG_TOLERANCE_NANOS, intervalNanos / TAG_STEPS_PER_INTERVAL);
    return isStep ? (int) whole : 0;
  }

  @Override
  public void transfer(State state) {
    started = state.of(started);
    lastNanos = state.of(lastNanos);
    spacingNanos = state.of(spacingNanos);
    equalSpacings = state.of(equalSpacings);
    intervalNanos = state.of(intervalNanos);
    intervalConfirmed = state.of(intervalConfirmed);
    codeMilliseconds = state.of(codeMilliseconds);
    phaseMilliseconds = state.of(phaseMilliseconds);
  }
}
