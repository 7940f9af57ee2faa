package io.epochwatch.serve.history;

import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.MeanSnapshot;
import io.epochwatch.report.Grade.Criterion;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * Adds up one day of a station's hourly history entries (its health and counts), so that the day
 * can be kept after its hours have expired.
 *
 * <p>The sum is usually one entry. Hours are added only if they have the same interval between
 * epochs and measured the same grades, so that {@link HistoryTotals} gives the same verdicts from
 * the sums as from the hours. The timeline of health keeps its times and causes.
 */
final class DailySums {
  /** Later problems of a day keep their causes but not their text, which limits its size. */
  private static final int MOST_TEXTS = 4;

  private DailySums() {}

  /** {@code hours} are in order, and of one day. */
  static List<HourEntry> of(List<HourEntry> hours) {
    List<HourEntry> sums = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= hours.size(); end++) {
      if (end == hours.size() || !areAlike(hours.get(first), hours.get(end))) {
        sums.add(sum(hours.subList(first, end)));
        first = end;
      }
    }
    return sums;
  }

  private static boolean areAlike(HourEntry one, HourEntry other) {
    return Double.compare(one.intervalSeconds(), other.intervalSeconds()) == 0
        && HistoryTotals.unmeasured(one).equals(HistoryTotals.unmeasured(other));
  }

  private static HourEntry sum(List<HourEntry> hours) {
    Set<Criterion> unmeasured = HistoryTotals.unmeasured(hours.get(0));
    return new HourEntry(
        timeline(hours),
        hours.stream().mapToLong(HourEntry::epochs).sum(),
        hours.stream().mapToDouble(HourEntry::missedSeconds).sum(),
        hours.get(0).intervalSeconds(),
        hours.stream().map(HourEntry::counts).reduce(GradeCounts.NONE, GradeCounts::plus),
        unmeasured.contains(Criterion.COMPLETENESS),
        meanOverEpochs(hours, HourEntry::upperCn0DbHz),
        meanOverEpochs(hours, HourEntry::lowerCn0DbHz),
        meanOverEpochs(hours, HourEntry::latencySeconds));
  }

  private static List<HealthInterval> timeline(List<HourEntry> hours) {
    HourEntry last = hours.get(hours.size() - 1);
    List<HealthInterval> line = new ArrayList<>();
    int texts = 0;
    for (HealthInterval each :
        HealthTimeline.of(hours, hours.get(0).fromSecond(), last.toSecond())) {
      if (!each.state().equals(HealthTimeline.UNKNOWN)) {
        texts += each.text().isEmpty() ? 0 : 1;
        String text = texts <= MOST_TEXTS ? each.text() : "";
        line.add(
            new HealthInterval(
                each.fromSeconds(), each.toSeconds(), each.state(), each.causes(), text));
      }
    }
    // An entry that was written at the first epoch has no length yet.
    return line.isEmpty() ? List.of(last.last()) : line;
  }

  private static double meanOverEpochs(List<HourEntry> hours, ToDoubleFunction<HourEntry> figure) {
    MeanSnapshot sum = MeanSnapshot.NONE;
    for (HourEntry hour : hours) {
      sum = HistoryTotals.plus(sum, figure.applyAsDouble(hour), hour.epochs());
    }
    return sum.mean();
  }
}
