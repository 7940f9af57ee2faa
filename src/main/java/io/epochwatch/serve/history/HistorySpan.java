package io.epochwatch.serve.history;

import java.util.ArrayList;
import java.util.List;

/**
 * The span of time that a history request or one row of its answer covers. Its ends are in seconds
 * of GPS time since 1980-01-06, and {@code toSecond} is excluded.
 */
public record HistorySpan(long fromSecond, long toSecond) {

  public double seconds() {
    return (double) (toSecond - fromSecond);
  }

  /** Divides the span into hours or days. The first and the last step may be shorter. */
  public List<HistorySpan> steps(int stepSeconds) {
    List<HistorySpan> steps = new ArrayList<>();
    for (long from = fromSecond; from < toSecond; ) {
      long to = Math.min(toSecond, (Math.floorDiv(from, stepSeconds) + 1) * stepSeconds);
      steps.add(new HistorySpan(from, to));
      from = to;
    }
    return steps;
  }
}
