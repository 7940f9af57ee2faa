package io.epochwatch.report;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.rinex.declared.DeclaredSpan;

/**
 * The epochs that should be there: over the span and at the interval that the files claim or the
 * user asks for, and at the least between the first and the last epoch at the data's own interval.
 *
 * @param atOwnInterval from the first epoch to the last, as the engine counts them
 * @param between the same at the claimed interval, if that is shorter
 */
public record EpochsDue(
    long before, long atOwnInterval, long between, long after, double intervalSeconds) {
  static EpochsDue of(DeclaredSpan claim, Tally tally, GpsTime first, double ownSeconds) {
    long own = tally.count(Tally.Count.EPOCHS) + tally.count(Tally.Count.MISSED_EPOCHS);
    double claimed = claim.intervalSeconds();
    // The learnt interval is that of the end, and hides a rate that fell on the way.
    long between =
        Double.isNaN(claimed)
            ? own
            : Math.max(
                own,
                Math.round(tally.last().secondsSince(first) / claimed)
                    + 1
                    - tally.count(Tally.Count.DROPPED_EPOCHS));
    double step =
        Double.isNaN(claimed) || DeclaredSpan.isSlower(claimed, ownSeconds) ? ownSeconds : claimed;
    return Double.isNaN(step)
        ? new EpochsDue(0, own, between, 0, step)
        : new EpochsDue(
            claim.epochsBefore(first, step),
            own,
            between,
            claim.epochsAfter(tally.last(), step),
            step);
  }

  public long total() {
    return before + between + after;
  }

  /** Whether the claim asks for more than the data itself would. */
  boolean exceedsOwn() {
    return total() > atOwnInterval;
  }
}
