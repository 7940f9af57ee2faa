package io.epochwatch.serve.history;

import static io.epochwatch.qc.count.history.HourEntry.HOUR_SECONDS;
import static java.util.Objects.requireNonNullElse;

import io.epochwatch.events.HealthEvent;
import io.epochwatch.events.LinkEvent;
import io.epochwatch.events.SummaryEvent;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.MeanSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Reconstructs one station's hourly entries from its summary, health and link events. {@link
 * SummaryImport} uses it for the time before the history topic began. These entries have no C/N0
 * and no latency, and no slips, because summaries count slips differently from the grade.
 */
final class SummarizedStation {
  /** The state of a time in which data came, but whose health events have expired. */
  private static final HealthInterval NO_VERDICT =
      new HealthInterval(0, 0, "receiving", List.of(), "");

  private static final String DOWN = HealthState.DOWN.key();

  /**
   * A summary has multipath by band, not by signal. Each graded band is entered under one of these
   * signals.
   */
  private static final List<Signal> GRADED =
      List.of(
          Signal.of(GnssSystem.GPS, "1C"),
          Signal.of(GnssSystem.GPS, "2W"),
          Signal.of(GnssSystem.GALILEO, "1C"),
          Signal.of(GnssSystem.GALILEO, "5Q"));

  /** A signal's weight in an hour: eight satellites, each with a value every two minutes. */
  private static final int VALUES_PER_HOUR = 240;

  /**
   * If the station is reported down within this time of its last epoch, the time between counts as
   * watched.
   */
  private static final double MAX_SECONDS_UNTIL_DOWN = 120;

  private final Consumer<HourEntry> entries;

  /**
   * The states of health by their start. Each ends at the last event that shows that the monitor
   * was running.
   */
  private final NavigableMap<Double, HealthInterval> verdicts = new TreeMap<>();

  private double intervalSeconds = Double.NaN;

  SummarizedStation(Consumer<HourEntry> entries) {
    this.entries = entries;
  }

  void health(double seconds, HealthEvent event) {
    link(seconds, LinkEvent.State.UNKNOWN);
    List<String> causes =
        event.problems().stream().map(HealthEvent.Problem::causeName).distinct().toList();
    String text =
        event.problems().stream().map(HealthEvent.Problem::text).collect(Collectors.joining("; "));
    verdicts.put(
        seconds, new HealthInterval(seconds, seconds, event.state().jsonName(), causes, text));
  }

  /**
   * Extends the current state to this event. A link is "connecting" only after the monitor has
   * started, so the time before that is unknown.
   */
  void link(double seconds, LinkEvent.State state) {
    Map.Entry<Double, HealthInterval> last = verdicts.floorEntry(seconds);
    if (last != null) {
      HealthInterval verdict = last.getValue();
      HealthInterval extended =
          verdict.during(
              state == LinkEvent.State.CONNECTING ? seconds : verdict.fromSeconds(), seconds);
      verdicts.put(extended.fromSeconds(), extended);
    }
    if (state == LinkEvent.State.RETIRED) {
      verdicts.put(seconds, NO_VERDICT.during(seconds, seconds));
    }
  }

  void summary(long hour, double firstSeconds, double lastSeconds, SummaryEvent summary) {
    double interval = requireNonNullElse(summary.intervalSeconds(), 0.0);
    long epochs = summary.epochs();
    double from = Math.max((double) hour, firstSeconds);
    double to = Math.min((double) (hour + HOUR_SECONDS), lastSeconds + Math.max(1, interval));
    if (!(interval > 0) || epochs <= 0 || to <= from) {
      return;
    }
    intervalSeconds = interval;
    Map.Entry<Double, HealthInterval> next = verdicts.higherEntry(to);
    if (next != null
        && next.getValue().state().equals(DOWN)
        && next.getKey() - to < MAX_SECONDS_UNTIL_DOWN) {
      to = Math.min((double) (hour + HOUR_SECONDS), next.getKey());
    }
    List<HealthInterval> intervals = new ArrayList<>();
    double downOutside = 0;
    for (HealthInterval each : intervals(hour)) {
      boolean isDown = each.state().equals(DOWN);
      HealthInterval flowing = each.within(from, to);
      downOutside += isDown ? each.seconds() - Math.max(0, flowing.seconds()) : 0;
      if (isDown || flowing.seconds() > 0) {
        intervals.add(isDown ? each : flowing);
      }
    }
    double missed = Math.max(0, to - from - epochs * interval) + downOutside;
    boolean lacksOrbits = 2 * summary.withoutElevation() > summary.observed();
    double none = Double.NaN;
    entries.accept(
        new HourEntry(
            intervals, epochs, missed, interval, counts(summary), lacksOrbits, none, none, none));
  }

  /** Adds the hours without a summary in which the station was down while the monitor ran. */
  void finish(Set<Long> runningHours) {
    if (verdicts.values().stream().noneMatch(verdict -> verdict.state().equals(DOWN))) {
      return;
    }
    Set<Long> hours = new TreeSet<>(runningHours);
    for (HealthInterval verdict : verdicts.values()) {
      double from =
          Math.max(
              verdict.fromSeconds(),
              verdict.toSeconds() - StationHours.MOST_ENTRIES * HOUR_SECONDS);
      for (long hour = HourEntry.hourOf(from); hour < verdict.toSeconds(); hour += HOUR_SECONDS) {
        hours.add(hour);
      }
    }
    for (long hour : hours) {
      List<HealthInterval> down =
          intervals(hour).stream()
              .filter(each -> each.state().equals(DOWN))
              .map(each -> runningHours.contains(hour) ? each : confirmedPart(each))
              .filter(each -> each.seconds() > 0)
              .toList();
      if (!down.isEmpty()) {
        entries.accept(
            HourEntry.of(
                down, down.stream().mapToDouble(HealthInterval::seconds).sum(), intervalSeconds));
      }
    }
  }

  private HealthInterval confirmedPart(HealthInterval each) {
    HealthInterval verdict = verdicts.floorEntry(each.fromSeconds()).getValue();
    return each.within(verdict.fromSeconds(), verdict.toSeconds());
  }

  /** Returns the health over a whole hour, with each state lasting until the next. */
  private List<HealthInterval> intervals(long hour) {
    double end = (double) (hour + HOUR_SECONDS);
    Map.Entry<Double, HealthInterval> before = verdicts.floorEntry((double) hour);
    HealthInterval current = before == null ? NO_VERDICT : before.getValue();
    List<HealthInterval> intervals = new ArrayList<>();
    double from = (double) hour;
    for (HealthInterval next : verdicts.subMap(from, false, end, false).values()) {
      intervals.add(current.during(from, next.fromSeconds()));
      current = next;
      from = next.fromSeconds();
    }
    intervals.add(current.during(from, end));
    return intervals;
  }

  /**
   * A summary has all expected signals of a long gap in the hour in which the gap ended, so such an
   * hour gets no completeness.
   */
  private static GradeCounts counts(SummaryEvent summary) {
    boolean hasNoLongGap = summary.longGaps() == 0;
    long weight =
        Math.max(1, Math.round(VALUES_PER_HOUR * requireNonNullElse(summary.hours(), 0.0)));
    SortedMap<Signal, MeanSnapshot> multipath = new TreeMap<>();
    for (Signal signal : GRADED) {
      SummaryEvent.SystemCounts system = summary.systems().get(signal.system().displayName());
      Double meters =
          system == null ? null : system.multipathMeters().get(Integer.toString(signal.band()));
      if (meters != null) {
        multipath.put(signal, new MeanSnapshot(meters * (double) weight, weight));
      }
    }
    return new GradeCounts(
        hasNoLongGap ? requireNonNullElse(summary.observedAboveMask(), 0L) : 0,
        hasNoLongGap ? requireNonNullElse(summary.expectedAboveMask(), 0L) : 0,
        0,
        0,
        multipath);
  }
}
