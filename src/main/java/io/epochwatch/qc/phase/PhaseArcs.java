package io.epochwatch.qc.phase;

import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * Tracks one satellite's unbroken runs of carrier phase (arcs) at one station, so that a baseline
 * knows when to start a new ambiguity. For each band it remembers which signal is used, and since
 * which two-minute window its ambiguity has been the same. An arc is known by its first window, and
 * not by a serial number, so a station that has lost its state can never seem to continue an old
 * arc.
 */
final class PhaseArcs implements State.Part {
  /** Arrays are indexed by the RINEX band number, from 1 to 9. */
  private static final int BANDS = 10;

  private static final short NO_SIGNAL = -1;

  private final short[] signals = new short[BANDS];
  private final int[] firstWindows = new int[BANDS];
  private long lastWindow;

  PhaseArcs() {
    Arrays.fill(signals, NO_SIGNAL);
  }

  /** Whether the signal has an arc that goes on. */
  boolean continues(Signal signal) {
    return signals[signal.band()] == signal.index();
  }

  void end(Signal signal) {
    if (continues(signal)) {
      signals[signal.band()] = NO_SIGNAL;
    }
  }

  /** Uses the signal for its band in this window, and returns the age of its arc in windows. */
  int use(Signal signal, long window) {
    if (!continues(signal)) {
      signals[signal.band()] = (short) signal.index();
      firstWindows[signal.band()] = (int) window;
    }
    lastWindow = window;
    return (int) window - firstWindows[signal.band()];
  }

  long lastWindow() {
    return lastWindow;
  }

  @Override
  public void transfer(State state) {
    state.fill(signals);
    state.fill(firstWindows);
    lastWindow = state.of(lastWindow);
  }
}
