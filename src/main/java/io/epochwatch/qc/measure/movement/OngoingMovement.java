package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.measure.result.Movement;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/**
 * Accumulates one movement of the antenna, from its confirmation until the antenna is still again.
 * {@link TdcpMovementDetector} measures the movement in consecutive pieces and adds each here. The
 * total becomes a {@link Movement} for the health checks and, at the end, a displacement event.
 */
final class OngoingMovement implements State.Part {

  /**
   * A movement is reported only after this many ticks, because an outlier reverses at the next one.
   */
  private static final int TICKS_TO_LAST = 2;

  private static final double ERROR_SIGMAS = 3;
  private static final double SMALLEST_DISPLACEMENT_METERS = 0.03;

  /**
   * The start and end of a slow movement are lost in noise. This share of a piece is added as
   * error.
   */
  private static final double LOST_SHARE = 0.5;

  private GpsTime start;
  private int satellites;

  /** The index of the longest window that has detected this movement. */
  int longestWindow;

  private Enu offset = Enu.ZERO;
  private double variance;
  private double farthestMeters;
  private double movingSeconds;
  private int ticks;

  // The time since the last piece was added.
  int stillTicks;
  double stillSeconds;

  OngoingMovement(GpsTime start, int satellites) {
    this.start = start;
    this.satellites = satellites;
  }

  void tick(double seconds) {
    ticks++;
    stillTicks++;
    stillSeconds += seconds;
  }

  void add(Enu piece, double pieceVariance, SlidingWindow detectedBy, double seconds) {
    if (ticks >= TICKS_TO_LAST) {
      farthestMeters = Math.max(farthestMeters, offset.length());
    }
    boolean slow = detectedBy.index > longestWindow;
    double lostMeters = slow ? LOST_SHARE * piece.length() / ERROR_SIGMAS : 0;
    offset = offset.plus(piece);
    variance += pieceVariance + lostMeters * lostMeters;
    longestWindow = Math.max(longestWindow, detectedBy.index);
    movingSeconds += seconds;
    stillTicks = 0;
    stillSeconds = 0;
  }

  /** Adds the last part of the movement, which was too slow to be a candidate of its own. */
  void addRest(DisplacementFit rest) {
    offset = offset.plus(rest.offset());
    variance += rest.offsetVariance();
  }

  double movingSeconds() {
    return movingSeconds;
  }

  /** The movement up to now, or null if it has not lasted two ticks (one, if it has ended). */
  @Nullable Movement soFar(boolean ended) {
    if (ticks < (ended ? 1 : TICKS_TO_LAST)) {
      return null;
    }
    double farthest = Math.max(farthestMeters, offset.length());
    return new Movement(offset, errorMeters(), farthest, movingSeconds, satellites, ended);
  }

  /** The event to report, or null unless the antenna has come to rest at a different place. */
  @Nullable Displacement displacement() {
    boolean isStill = stillTicks >= SlidingWindow.ticksOf(longestWindow);
    return isStill && offset.length() >= Math.max(SMALLEST_DISPLACEMENT_METERS, errorMeters())
        ? new Displacement(start, offset)
        : null;
  }

  private double errorMeters() {
    return ERROR_SIGMAS * Math.sqrt(variance);
  }

  @Override
  public void transfer(State state) {
    start = state.of(start);
    satellites = state.of(satellites);
    longestWindow = state.of(longestWindow);
    offset = RecordCodecs.enu(state, offset);
    variance = state.of(variance);
    farthestMeters = state.of(farthestMeters);
    movingSeconds = state.of(movingSeconds);
    ticks = state.of(ticks);
    stillTicks = state.of(stillTicks);
    stillSeconds = state.of(stillSeconds);
  }
}
