package io.epochwatch.serve.api;

import static io.epochwatch.qc.count.history.HourEntry.DAY_SECONDS;
import static io.epochwatch.qc.count.history.HourEntry.HOUR_SECONDS;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.Topic;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.serve.history.History;
import io.epochwatch.serve.history.HistorySpan;
import io.epochwatch.text.Text;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The parsed and validated parameters of a request to the history API: the span of time, whether it
 * is divided into hours or days, and the decimal sign for CSV.
 *
 * @param hoursExpired whether the span has days of which only the sums are kept
 */
record HistoryQuery(HistorySpan span, int stepSeconds, boolean decimalComma, boolean hoursExpired) {
  private static final List<String> PARAMETERS = List.of("from", "to", "days", "step", "decimal");
  private static final int DEFAULT_DAYS = 30;
  private static final int MOST_DAYS = Topic.SUMMED_DAYS;
  private static final int MOST_DAYS_ON_REQUEST_BY_HOUR = 62;

  /** Up to this length, a span is divided into hours unless the request says otherwise. */
  private static final int MOST_DAYS_BY_HOUR = 2;

  /**
   * Reads the parameters. Without any, the span is what is known of these stations' last 30 days.
   *
   * @throws IllegalArgumentException with what is wrong
   */
  static HistoryQuery of(
      Map<String, List<String>> parameters,
      History history,
      Collection<String> stations,
      long nowSecond) {
    for (String name : parameters.keySet()) {
      if (!PARAMETERS.contains(name)) {
        throw new IllegalArgumentException(
            "unknown parameter "
                + Text.excerpt(name)
                + ": there are "
                + String.join(", ", PARAMETERS));
      }
    }
    String from = value(parameters, "from");
    String to = value(parameters, "to");
    String days = value(parameters, "days");
    if (from != null && days != null) {
      throw new IllegalArgumentException("give from or days, not both");
    }
    long end =
        to != null
            ? Math.min(nowSecond, hourAtOrAfter(second("to", to)))
            : from != null ? nowSecond : latest(history, stations, nowSecond);
    long start =
        from != null
            ? HourEntry.hourOf((double) second("from", from))
            : hourAtOrAfter(end) - (long) DAY_SECONDS * (days == null ? DEFAULT_DAYS : days(days));
    if (from == null && days == null) {
      long first = history.firstSecondSince(stations, start);
      start = first < end ? first : end - 1;
    }
    if (start >= end) {
      throw new IllegalArgumentException("from must lie before to, and in the past");
    } else if (end - start > (long) MOST_DAYS * DAY_SECONDS) {
      throw new IllegalArgumentException("a span has at most " + MOST_DAYS + " days");
    }
    String step = choice(parameters, "step", "hour", "day");
    boolean hoursExpired = history.hasOnlySums(stations, start, end);
    boolean byHour =
        step == null
            ? !hoursExpired && end - start <= MOST_DAYS_BY_HOUR * DAY_SECONDS
            : step.equals("hour");
    if (byHour && end - start > (long) MOST_DAYS_ON_REQUEST_BY_HOUR * DAY_SECONDS) {
      throw new IllegalArgumentException(
          "by hour, a span has at most " + MOST_DAYS_ON_REQUEST_BY_HOUR + " days");
    }
    // A day's sums cannot be divided, so a span that was asked for is widened to hold them whole.
    if (!byHour
        && (from != null || days != null)
        && history.hasOnlySums(stations, start, start + 1)) {
      start = HourEntry.dayOf(start);
    }
    if (!byHour && to != null && history.hasOnlySums(stations, end - 1, end)) {
      end = HourEntry.dayOf(end - 1) + DAY_SECONDS;
    }
    return new HistoryQuery(
        new HistorySpan(start, end),
        byHour ? HOUR_SECONDS : DAY_SECONDS,
        "comma".equals(choice(parameters, "decimal", "point", "comma")),
        hoursExpired);
  }

  /**
   * The default end of a span is now. If all entries are older than the topic keeps, they are from
   * a recording, and it is their end.
   */
  private static long latest(History history, Collection<String> stations, long nowSecond) {
    long last = history.lastSecondBefore(stations, nowSecond);
    return last > 0 && nowSecond - last > History.KEPT.toSeconds() ? last : nowSecond;
  }

  List<HistorySpan> steps() {
    return span.steps(stepSeconds);
  }

  /** Calls the action for each hour or day of the span, with the entries that begin in it. */
  void forEachStep(List<HourEntry> entries, BiConsumer<HistorySpan, List<HourEntry>> action) {
    int next = 0;
    for (HistorySpan step : steps()) {
      int first = next;
      while (next < entries.size() && entries.get(next).fromSecond() < step.toSecond()) {
        next++;
      }
      action.accept(step, entries.subList(first, next));
    }
  }

  private static long hourAtOrAfter(long second) {
    return HourEntry.hourOf((double) (second + HOUR_SECONDS - 1));
  }

  private static long second(String name, String text) {
    try {
      LocalDateTime time =
          LocalDateTime.parse(text.contains(":") ? text.replace(' ', 'T') : text + "T00:00");
      if (time.getYear() >= 1980 && time.getYear() < 2200) {
        return (long) HourEntry.secondsOf(GpsTime.of(time));
      }
      throw new DateTimeException("out of range");
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          name
              + " must be a GPS time such as 2026-03-01 or 2026-03-01T12:00, not "
              + Text.excerpt(text),
          e);
    }
  }

  private static int days(String text) {
    int days = text.matches("\\d{1,3}") ? Integer.parseInt(text) : 0;
    if (days < 1 || days > MOST_DAYS) {
      throw new IllegalArgumentException("days must be a whole number from 1 to " + MOST_DAYS);
    }
    return days;
  }

  private static @Nullable String choice(
      Map<String, List<String>> parameters, String name, String one, String other) {
    String value = value(parameters, name);
    if (value != null && !value.equals(one) && !value.equals(other)) {
      throw new IllegalArgumentException(name + " must be " + one + " or " + other);
    }
    return value;
  }

  private static @Nullable String value(Map<String, List<String>> parameters, String name) {
    List<String> values = parameters.get(name);
    return values == null ? null : values.get(0);
  }
}
