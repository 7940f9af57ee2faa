package io.epochwatch.serve.history;

import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import java.util.ArrayList;
import java.util.List;

/**
 * Joins a station's hourly entries into one continuous timeline of its health, for the API and the
 * station's page. Neighbouring intervals with the same state and causes are merged, and time that
 * was not watched gets the state {@code unknown}.
 */
public final class HealthTimeline {
  /** The state of a time for which the station was not watched. */
  public static final String UNKNOWN = "unknown";

  /**
   * Entries come every ten minutes, and up to two minutes late at the end of an hour. One more
   * minute is a margin.
   */
  private static final int LONGEST_WAIT_SECONDS = HourEntry.RENEWAL_SECONDS + 180;

  private HealthTimeline() {}

  public static List<HealthInterval> of(List<HourEntry> entries, long fromSecond, long toSecond) {
    List<HealthInterval> line = new ArrayList<>();
    double reached = (double) fromSecond;
    for (HourEntry entry : entries) {
      for (HealthInterval whole : entry.intervals()) {
        HealthInterval interval = whole.within(reached, (double) toSecond);
        if (interval.seconds() > 0) {
          append(line, unknown(reached, interval.fromSeconds()));
          append(line, interval);
          reached = interval.toSeconds();
        }
      }
    }
    append(line, unknown(reached, (double) toSecond));
    return line;
  }

  /**
   * Extends a station's last entry to the present, if its current status has the same state. That
   * is safe, because a change of health would have produced a new entry at once.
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
