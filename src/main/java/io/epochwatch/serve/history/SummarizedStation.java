package io.epochwatch.serve.history;

import static io.epochwatch.qc.count.history.HourEntry.HOUR_SECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.MeanSnapshot;
import io.epochwatch.station.LinkState;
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
 * One station's hours, as far as its summaries and its changes of health and link tell them. They
 * have no C/N0 and no latency, and their slips were not counted as they are graded now.
 */
final class SummarizedStation {
  /** For a time in which data came, and whose health is no longer on record. */
  private static final HealthInterval NO_VERDICT =
      new HealthInterval(0, 0, "receiving", List.of(), "");

  private static final String DOWN = HealthState.DOWN.key();

  /** A summary has multipath by band. These signals stand for the bands that are graded. */
  private static final List<Signal> GRADED =
      List.of(
          Signal.of(GnssSystem.GPS, "1C"),
          Signal.of(GnssSystem.GPS, "2W"),
          Signal.of(GnssSystem.GALILEO, "1C"),
          Signal.of(GnssSystem.GALILEO, "5Q"));

  /** A signal's weight in an hour: eight satellites, each with a value every two minutes. */
  private static final int VALUES_PER_HOUR = 240;

  /** A silence that is called an outage within this time was watched from its start. */
  private static final double LONGEST_PATIENCE_SECONDS = 120;

  private final Consumer<HourEntry> entries;

  /** Each verdict by when it began. It reaches as far as the monitor is known to have run on. */
  private final NavigableMap<Double, HealthInterval> verdicts = new TreeMap<>();

  private double intervalSeconds = Double.NaN;

  SummarizedStation(Consumer<HourEntry> entries) {
    this.entries = entries;
  }

  void health(double seconds, JsonNode event) {
    link(seconds, "");
    JsonNode problems = event.path("problems");
    List<String> causes =
        problems.valueStream().map(each -> each.path("cause").asText()).distinct().toList();
    String text =
        problems
            .valueStream()
            .map(each -> each.path("text").asText())
            .collect(Collectors.joining("; "));
    verdicts.put(
        seconds, new HealthInterval(seconds, seconds, event.path("state").asText(), causes, text));
  }

  /** A link is connecting only when the monitor has started, and nobody knows when it stopped. */
  void link(double seconds, String state) {
    Map.Entry<Double, HealthInterval> last = verdicts.floorEntry(seconds);
    if (last != null) {
      HealthInterval verdict = last.getValue();
      HealthInterval going =
          verdict.during(
              state.equals(LinkState.CONNECTING.key()) ? seconds : verdict.fromSeconds(), seconds);
      verdicts.put(going.fromSeconds(), going);
    }
    if (state.equals(LinkState.RETIRED.key())) {
      verdicts.put(seconds, NO_VERDICT.during(seconds, seconds));
    }
  }

  void summary(long hour, double firstSeconds, double lastSeconds, JsonNode summary) {
    double interval = summary.path("intervalSeconds").asDouble();
    long epochs = summary.path("epochs").asLong();
    double from = Math.max((double) hour, firstSeconds);
    double to = Math.min((double) (hour + HOUR_SECONDS), lastSeconds + Math.max(1, interval));
    if (!(interval > 0) || epochs <= 0 || to <= from) {
      return;
    }
    intervalSeconds = interval;
    Map.Entry<Double, HealthInterval> next = verdicts.higherEntry(to);
    if (next != null
        && next.getValue().state().equals(DOWN)
        && next.getKey() - to < LONGEST_PATIENCE_SECONDS) {
      to = Math.min((double) (hour + HOUR_SECONDS), next.getKey());
    }
    List<HealthInterval> stretches = new ArrayList<>();
    double downOutside = 0;
    for (HealthInterval stretch : stretches(hour)) {
      boolean isDown = stretch.state().equals(DOWN);
      HealthInterval flowing = stretch.within(from, to);
      downOutside += isDown ? stretch.seconds() - Math.max(0, flowing.seconds()) : 0;
      if (isDown || flowing.seconds() > 0) {
        stretches.add(isDown ? stretch : flowing);
      }
    }
    double missed = Math.max(0, to - from - epochs * interval) + downOutside;
    boolean lacksOrbits =
        2 * summary.path("withoutElevation").asLong() > summary.path("observed").asLong();
    double none = Double.NaN;
    entries.accept(
        new HourEntry(
            stretches, epochs, missed, interval, counts(summary), lacksOrbits, none, none, none));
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
          stretches(hour).stream()
              .filter(stretch -> stretch.state().equals(DOWN))
              .map(stretch -> runningHours.contains(hour) ? stretch : vouchedPart(stretch))
              .filter(stretch -> stretch.seconds() > 0)
              .toList();
      if (!down.isEmpty()) {
        entries.accept(
            HourEntry.of(
                down, down.stream().mapToDouble(HealthInterval::seconds).sum(), intervalSeconds));
      }
    }
  }

  private HealthInterval vouchedPart(HealthInterval stretch) {
    HealthInterval verdict = verdicts.floorEntry(stretch.fromSeconds()).getValue();
    return stretch.within(verdict.fromSeconds(), verdict.toSeconds());
  }

  /** The whole hour, with each verdict lasting until the next. */
  private List<HealthInterval> stretches(long hour) {
    double end = (double) (hour + HOUR_SECONDS);
    Map.Entry<Double, HealthInterval> before = verdicts.floorEntry((double) hour);
    HealthInterval standing = before == null ? NO_VERDICT : before.getValue();
    List<HealthInterval> stretches = new ArrayList<>();
    double from = (double) hour;
    for (HealthInterval next : verdicts.subMap(from, false, end, false).values()) {
      stretches.add(standing.during(from, next.fromSeconds()));
      standing = next;
      from = next.fromSeconds();
    }
    stretches.add(standing.during(from, end));
    return stretches;
  }

  /**
   * What a long gap lacked is counted in the hour in which it ended, so that hour tells nothing.
   */
  private static GradeCounts counts(JsonNode summary) {
    boolean isOwn = summary.path("longGaps").asLong() == 0;
    long weight = Math.max(1, Math.round(VALUES_PER_HOUR * summary.path("hours").asDouble()));
    SortedMap<Signal, MeanSnapshot> multipath = new TreeMap<>();
    for (Signal signal : GRADED) {
      JsonNode meters =
          summary
              .path("systems")
              .path(signal.system().displayName())
              .path("multipathMeters")
              .path(Integer.toString(signal.band()));
      if (meters.isNumber()) {
        multipath.put(signal, new MeanSnapshot(meters.asDouble() * (double) weight, weight));
      }
    }
    return new GradeCounts(
        isOwn ? summary.path("observedAboveMask").asLong() : 0,
        isOwn ? summary.path("expectedAboveMask").asLong() : 0,
        0,
        0,
        multipath);
  }
}
