package io.epochwatch.qc.measure.movement;

import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/**
 * One length of time over which changes of range are summed. It has two halves, and slides on by
 * one of them. The shortest is a single tick: an epoch, or a second of faster data.
 */
final class SlidingWindow implements State.Part {
  /** Of 1, 4, 16, 64 and 256 ticks. */
  static final int COUNT = 5;

  private static final int RATIO = 4;

  /** Over longer times, broadcast clocks and the weather drift by decimetres. */
  private static final double LONGEST_SECONDS = 500;

  /** The lead that proves a movement. Short spans are tested more often, so err more by chance. */
  private static final double[] PROVING_LEADS = {17, 16, 14, 11.5, 11.5};

  /** A station whose signs have come to nothing before, as under trees, needs this much more. */
  private static final double TIMES_IDLE_LEAD = 2;

  private static final double IDLE_MEMORY_SECONDS = 4 * 86_400;

  final int index;
  private int ticks;
  private double olderSeconds;
  private double newerSeconds;

  /** The greatest lead of the signs that proved nothing, fading. */
  private float idleLead;

  /** The same of the signs in a row up to now, which may yet be the start of a movement. */
  private float lastLead;

  SlidingWindow(int index) {
    this.index = index;
  }

  static int ticksOf(int index) {
    return 1 << (index * Integer.numberOfTrailingZeros(RATIO));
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

  /** Takes what the span shows while the antenna stands, and tells whether it proves a movement. */
  boolean isProof(@Nullable MovementCandidate sign) {
    if (sign == null) {
      double faded = idleLead * Math.max(0, 1 - newerSeconds / IDLE_MEMORY_SECONDS);
      idleLead = (float) Math.max(faded, lastLead);
      lastLead = 0;
      return false;
    }
    double needed = Math.max(PROVING_LEADS[index], TIMES_IDLE_LEAD * idleLead);
    boolean proof = sign.size() >= 1 && sign.lead() >= needed;
    lastLead =
        proof
            ? 0
            : (float)
                Math.max(
                    lastLead,
                    Math.min(sign.lead(), PROVING_LEADS[index]) * Math.min(1, sign.size()));
    return proof;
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
    lastLead = 0;
    olderSeconds = newerSeconds = 0;
    ticks = 0;
  }

  @Override
  public void transfer(State state) {
    idleLead = state.of(idleLead);
    lastLead = state.of(lastLead);
    ticks = state.of(ticks);
    olderSeconds = state.of(olderSeconds);
    newerSeconds = state.of(newerSeconds);
  }
}
