package io.epochwatch.qc.measure.movement;

import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/**
 * One of the five time windows in which {@link TdcpMovementDetector} looks for a movement of the
 * antenna. They are 1, 4, 16, 64 and 256 ticks long, where a tick is one epoch, or one second of
 * faster data. Short windows find sudden steps and long ones slow slides. A window advances by half
 * of its length at a time.
 *
 * <p>Each window also holds the log-likelihood ratio that confirms a movement. That threshold rises
 * at a station that has had false candidates.
 */
final class SlidingWindow implements State.Part {

  /** The number of windows. */
  static final int COUNT = 5;

  private static final int LENGTH_FACTOR = 4;

  /** Over longer times, broadcast clocks and the weather drift by decimetres. */
  private static final double LONGEST_SECONDS = 500;

  /**
   * By window: the log-likelihood ratio that confirms a movement. Short windows need more, because
   * they are tested more often and so have more chances of a false alarm.
   */
  private static final double[] CONFIRMING_RATIOS = {17, 16, 14, 11.5, 11.5};

  /**
   * The threshold is at least this multiple of the station's strongest recent false candidate. That
   * raises it at a noisy site, such as one under trees.
   */
  private static final double FALSE_CANDIDATE_FACTOR = 2;

  private static final double FALSE_CANDIDATE_MEMORY_SECONDS = 4 * 86_400;

  final int index;
  private int ticks;
  private double olderSeconds;
  private double newerSeconds;

  /** The largest log-likelihood ratio of past unconfirmed candidates. It decays over days. */
  private float falseCandidateRatio;

  /**
   * The largest ratio in the current run of candidates, which may still turn out to be a movement.
   */
  private float currentRunRatio;

  SlidingWindow(int index) {
    this.index = index;
  }

  static int ticksOf(int index) {
    return 1 << (index * Integer.numberOfTrailingZeros(LENGTH_FACTOR));
  }

  boolean isUsed(double tickSeconds) {
    return index == 0 || ticksOf(index) * tickSeconds <= LONGEST_SECONDS;
  }

  boolean hasHalves() {
    return index > 0;
  }

  void advance(double seconds) {
    newerSeconds += seconds;
    ticks++;
  }

  /** Whether the newer half is full. */
  boolean isFull() {
    return ticks >= ticksOf(index) / 2;
  }

  /**
   * Returns whether a candidate confirms a movement, and remembers it as a possible false one if
   * not. Call this for every test of the window while no movement is under way, with null for no
   * candidate.
   */
  boolean confirms(@Nullable MovementCandidate candidate) {
    if (candidate == null) {
      double faded =
          falseCandidateRatio * Math.max(0, 1 - newerSeconds / FALSE_CANDIDATE_MEMORY_SECONDS);
      falseCandidateRatio = (float) Math.max(faded, currentRunRatio);
      currentRunRatio = 0;
      return false;
    }
    double needed =
        Math.max(CONFIRMING_RATIOS[index], FALSE_CANDIDATE_FACTOR * falseCandidateRatio);
    boolean confirmed = candidate.size() >= 1 && candidate.logLikelihoodRatio() >= needed;
    currentRunRatio =
        confirmed
            ? 0
            : (float)
                Math.max(
                    currentRunRatio,
                    Math.min(candidate.logLikelihoodRatio(), CONFIRMING_RATIOS[index])
                        * Math.min(1, candidate.size()));
    return confirmed;
  }

  double seconds() {
    return hasHalves() ? olderSeconds + newerSeconds : newerSeconds;
  }

  double olderSeconds() {
    return olderSeconds;
  }

  void slide() {
    olderSeconds = newerSeconds;
    newerSeconds = 0;
    ticks = 0;
  }

  void clear() {
    currentRunRatio = 0;
    olderSeconds = newerSeconds = 0;
    ticks = 0;
  }

  @Override
  public void transfer(State state) {
    falseCandidateRatio = state.of(falseCandidateRatio);
    currentRunRatio = state.of(currentRunRatio);
    ticks = state.of(ticks);
    olderSeconds = state.of(olderSeconds);
    newerSeconds = state.of(newerSeconds);
  }
}
