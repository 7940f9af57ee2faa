package io.epochwatch.serve.history;

import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import java.util.ArrayList;
import java.util.List;

/** A station's health over a span, without seams at the hours and without holes. */
public final class HealthTimeline {
  /** The state of a time for which the station was not watched. */
  public static final String UNKNOWN = "unknown";

  /** An entry is due every ten minutes, or two minutes after its hour; this leaves one to spare. */
  private static final int LONGEST_WAIT_SECONDS = HourEntry.RENEWAL_SECONDS + 180;

  private HealthTimeline() {}

  public static List<HealthInterval> of(List<HourEntry> entries, long fromSecond, long toSecond) {
    List<HealthInterval> line = new ArrayList<>();
    double reached = (double) fromSecond;
    for (HourEntry entry : entries) {
      for (HealthInterval whole : entry.stretches()) {
        HealthInterval stretch = whole.within(reached, (double) toSecond);
        if (stretch.seconds() > 0) {
          append(line, unknown(reached, stretch.fromSeconds()));
          append(line, stretch);
          reached = stretch.toSeconds();
        }
      }
    }
    append(line, unknown(reached, (double) toSecond));
    return line;
  }

  /**
   * Adds the minutes since a station's last entry. A change would have brought an entry at once, so
   * a status of this moment with the same state vouches for them.
   */
  public static List<HourEntry> untilNow(List<HourEntry> entries, String state, long nowSecond) {
    if (entries.isEmpty()) {
      return entries;
    }
    HourEntry last = entries.get(entries.size() - 1);
    long from = last.toSecond();
    if (!last.last().state().equals(state) || nowSecond - from > LONGEST_WAIT_SECONDS) {
      return entries;
    }
    List<HourEntry> all = new ArrayList<>(entries);
    while (from < nowSecond) {
      long to = Math.min(nowSecond, HourEntry.hourOf((double) from) + HourEntry.HOUR_SECONDS);
      all.add(HourEntry.of(List.of(last.last().during((double) from, (double) to)), 0, Double.NaN));
      from = to;
    }
    return all;
  }

  private static HealthInterval unknown(double from, double to) {
    return new HealthInterval(from, to, UNKNOWN, List.of(), "");
  }

  private static void append(List<HealthInterval> line, HealthInterval next) {
    if (next.seconds() <= 0) {
      return;
    }
    HealthInterval last = line.isEmpty() ? null : line.get(line.size() - 1);
    if (last != null && last.state().equals(next.state()) && last.causes().equals(next.causes())) {
      line.set(line.size() - 1, last.during(last.fromSeconds(), next.toSeconds()));
    } else {
      line.add(next);
    }
  }
}
