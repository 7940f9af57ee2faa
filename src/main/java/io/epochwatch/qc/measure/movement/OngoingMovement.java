package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.measure.result.Movement;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import org.jspecify.annotations.Nullable;

/** One movement, from its proof until the antenna stands again. It is measured piece by piece. */
final class OngoingMovement implements State.Part {
  /** A fault of one epoch's measurements comes back at the next. Nothing is told before that. */
  private static final int TICKS_TO_LAST = 2;

  private static final double ERROR_SIGMAS = 3;
  private static final double SMALLEST_DISPLACEMENT_METERS = 0.03;

  /** What the start and the end of a slow movement lose to the noise, of the span's piece. */
  private static final double LOST_SHARE = 0.5;

  private GpsTime start;
  private int satellites;

  /** The index of the longest span that has seen it. */
  int longestSpan;

  private Enu offset = Enu.ZERO;
  private double variance;
  private double farthestMeters;
  private double movingSeconds;
  private int ticks;

  // Since the last piece.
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

  void add(Enu piece, double pieceVariance, SlidingWindow seenBy, double seconds) {
    if (ticks >= TICKS_TO_LAST) {
      farthestMeters = Math.max(farthestMeters, offset.length());
    }
    boolean slow = seenBy.index > longestSpan;
    double lostMeters = slow ? LOST_SHARE * piece.length() / ERROR_SIGMAS : 0;
    offset = offset.plus(piece);
    variance += pieceVariance + lostMeters * lostMeters;
    longestSpan = Math.max(longestSpan, seenBy.index);
    movingSeconds += seconds;
    stillTicks = 0;
    stillSeconds = 0;
  }

  /** Adds the end of the movement, which was too slow to be a sign. */
  void addRest(DisplacementFit rest) {
    offset = offset.plus(rest.offset());
    variance += rest.offsetVariance();
  }

  double movingSeconds() {
    return movingSeconds;
  }

  /** Null until it has lasted. One that is cut short must have lasted for one tick. */
  @Nullable Movement soFar(boolean ended) {
    if (ticks < (ended ? 1 : TICKS_TO_LAST)) {
      return null;
    }
    double farthest = Math.max(farthestMeters, offset.length());
    return new Movement(offset, errorMeters(), farthest, movingSeconds, satellites, ended);
  }

  /** Null unless the antenna has been seen to stand, and somewhere else. */
  @Nullable Displacement displacement() {
    boolean stands = stillTicks >= SlidingWindow.ticksOf(longestSpan);
    return stands && offset.length() >= Math.max(SMALLEST_DISPLACEMENT_METERS, errorMeters())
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
    longestSpan = state.of(longestSpan);
    offset = RecordCodecs.enu(state, offset);
    variance = state.of(variance);
    farthestMeters = state.of(farthestMeters);
    movingSeconds = state.of(movingSeconds);
    ticks = state.of(ticks);
    stillTicks = state.of(stillTicks);
    stillSeconds = state.of(stillSeconds);
  }
}
