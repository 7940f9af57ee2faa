package io.epochwatch.report;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.rinex.declared.DeclaredSpan;

/**
 * The number of epochs that a station should have delivered, which is the denominator of the grade
 * for epochs. It covers the span and the interval that the files declare or the user asks for.
 * Without those, it runs from the first epoch to the last at the interval of the data.
 *
 * @param before due between the declared start and the first epoch
 * @param atOwnInterval due from the first epoch to the last, at the interval that the engine learnt
 * @param between the same at the declared interval, if that is shorter
 * @param after due between the last epoch and the declared end
 */
public record EpochsDue(
    long before, long atOwnInterval, long between, long after, double intervalSeconds) {
  static EpochsDue of(DeclaredSpan declaredSpan, Tally tally, GpsTime first, double ownSeconds) {
    long own = tally.count(Tally.Count.EPOCHS) + tally.count(Tally.Count.MISSED_EPOCHS);
    double declaredSeconds = declaredSpan.intervalSeconds();
    // The learnt interval is the latest one, so only the declared interval reveals a rate that
    // dropped.
    long between =
        Double.isNaN(declaredSeconds)
            ? own
            : Math.max(
                own,
                Math.round(tally.last().secondsSince(first) / declaredSeconds)
                    + 1
                    - tally.count(Tally.Count.DROPPED_EPOCHS));
    double step =
        Double.isNaN(declaredSeconds) || DeclaredSpan.isSlower(declaredSeconds, ownSeconds)
            ? ownSeconds
            : declaredSeconds;
    return Double.isNaN(step)
        ? new EpochsDue(0, own, between, 0, step)
        : new EpochsDue(
            declaredSpan.epochsBefore(first, step),
            own,
            between,
            declaredSpan.epochsAfter(tally.last(), step),
            step);
  }

  public long total() {
    return before + between + after;
  }

  /** Whether the declared span or interval makes more epochs due than the data alone would. */
  boolean exceedsOwn() {
    return total() > atOwnInterval;
  }
}
