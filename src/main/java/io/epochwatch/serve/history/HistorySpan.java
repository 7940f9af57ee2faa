package io.epochwatch.serve.history;

import static io.epochwatch.qc.count.history.HourEntry.HOUR_SECONDS;

import io.epochwatch.qc.count.history.HourEntry;
import java.util.ArrayList;
import java.util.List;

/** A span of GPS time, in seconds since 1980, without its end. */
public record HistorySpan(long fromSecond, long toSecond) {
  public static final int DAY_SECONDS = 24 * HOUR_SECONDS;

  public double seconds() {
    return (double) (toSecond - fromSecond);
  }

  /** Its hours or days. The first and the last may be short. */
  public List<HistorySpan> steps(int stepSeconds) {
    List<HistorySpan> steps = new ArrayList<>();
    for (long from = fromSecond; from < toSecond; ) {
      long to = Math.min(toSecond, (Math.floorDiv(from, stepSeconds) + 1) * stepSeconds);
      steps.add(new HistorySpan(from, to));
      from = to;
    }
    return steps;
  }

  /** Deals entries of this span out among its {@link #steps}. */
  public List<List<HourEntry>> divide(List<HourEntry> entries, int stepSeconds) {
    List<List<HourEntry>> parts = new ArrayList<>();
    int next = 0;
    for (HistorySpan step : steps(stepSeconds)) {
      int first = next;
      while (next < entries.size() && entries.get(next).fromSecond() < step.toSecond) {
        next++;
      }
      parts.add(entries.subList(first, next));
    }
    return parts;
  }
}
