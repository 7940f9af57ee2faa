package io.epochwatch.report;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.count.PeriodTallies;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.measure.metadata.MetadataComparison;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.report.diagnosis.ErrorBreakdown;
import io.epochwatch.report.diagnosis.RotiSeries;
import io.epochwatch.station.StreamCounts;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes the prose parts of a report, which the terminal and the HTML page share: the span of time,
 * the station's equipment, and the list of events.
 */
public final class ReportText {
  private static final int MOST_LISTED = 5;

  /** One labelled line. */
  public record Line(String label, String text) {}

  private ReportText() {}

  /** Such as {@code 2020-06-25 00:00:00 to 23:59:30 GPS time, 24 h at 30 s}. */
  public static String span(StationReport report) {
    GpsTime start = report.firstTime();
    String first = Text.time(start);
    String last = Text.time(report.tally().last());
    String span =
        first
            + " to "
            + (last.regionMatches(0, first, 0, 10) ? last.substring(11) : last)
            + " GPS time";
    double interval = report.intervalSeconds();
    double seconds = report.tally().last().secondsSince(start) + interval;
    return seconds > 0
        ? span + ", " + Text.duration(seconds) + " at " + Text.brief(interval) + " s"
        : span;
  }

  /** Receiver, antenna and place, as far as they are known. */
  public static List<Line> station(StationReport report) {
    StationMetadata metadata = report.metadata();
    List<Line> lines = new ArrayList<>();
    add(
        lines,
        "Receiver",
        metadata.receiverType(),
        prefixed("firmware ", metadata.receiverFirmware()),
        prefixed("serial ", metadata.receiverSerial()));
    double height = metadata.eccentricity().up();
    add(
        lines,
        "Antenna",
        metadata.antennaType(),
        prefixed("serial ", metadata.antennaSerial()),
        height == 0 ? "" : Text.fixed(height, 4) + " m above the marker");
    Vector3 position = report.referencePosition();
    if (position != null) {
      Geodetic place = Geodetic.of(position);
      add(
          lines,
          "Position",
          angle(place.latitudeRadians(), "N", "S"),
          angle(place.longitudeRadians(), "E", "W"),
          Text.fixed(place.heightMeters(), 1)
              + " m"
              + (report.declaredPosition() == null ? " (measured; none is declared)" : ""));
    }
    add(lines, "Expected", ExpectedValues.describe(report));
    List<String> names = report.source().names();
    add(
        lines,
        "Data",
        names.size() > 3
            ? names.get(0) + " and " + (names.size() - 1) + " more files"
            : String.join(", ", names),
        report.settings().simulated() ? "SIMULATED" : "");
    return lines;
  }

  /** The lines of the section "Events": gaps, slips, clock jumps, health problems and more. */
  public static List<Line> events(StationReport report) {
    List<Line> lines = new ArrayList<>();
    lines.add(new Line("Gaps", gaps(report)));
    lines.add(new Line("Cycle slips", slips(report)));
    long jumps = report.tally().count(Tally.Count.CLOCK_JUMPS);
    lines.add(
        new Line(
            "Clock jumps",
            jumps == 0
                ? "none"
                : Text.count(jumps)
                    + ", the first at "
                    + time(report, report.findings(ClockJump.class).get(0).time())));
    List<String> moves = new ArrayList<>();
    for (Displacement move : report.findings(Displacement.class)) {
      Enu by = move.offset();
      moves.add(
          time(report, move.time())
              + ": east "
              + Text.fixed(by.east(), 3)
              + ", north "
              + Text.fixed(by.north(), 3)
              + ", up "
              + Text.fixed(by.up(), 3)
              + " m");
    }
    list(lines, "Movement", moves);
    list(lines, "Metadata", metadataChanges(report));
    list(
        lines,
        "Equipment",
        new MetadataComparison(report.settings(), report.metadata()).equipmentFaults());
    lines.add(new Line("Ionosphere", ionosphere(report)));
    list(lines, "Health", problems(report));
    List<String> leftOut = new ArrayList<>();
    report.source().leftOut().forEach((reason, count) -> leftOut.add(reason.describe(count)));
    long outliers =
        report.tally().systems().stream()
            .mapToLong(
                system ->
                    report
                        .tally()
                        .system(system)
                        .allSignals()
                        .count(SignalTally.Count.MULTIPATH_OUTLIERS))
            .sum();
    if (outliers > 0) {
      leftOut.add(Text.count(outliers, "code") + " from multipath, as outliers or jumps");
    }
    if (!leftOut.isEmpty()) {
      lines.add(new Line("Left out", String.join("; ", leftOut)));
    }
    StreamCounts stream = report.source().stream();
    if (stream != null) {
      add(
          lines,
          "Stream",
          Text.count(stream.frames(), "frame"),
          Text.count(stream.crcErrors(), "CRC error"),
          Text.count(stream.skippedBytes(), "byte") + " outside frames");
    }
    return lines;
  }

  private static String gaps(StationReport report) {
    Gap longest = null;
    for (Gap gap : report.findings(Gap.class)) {
      longest = longest == null || gap.seconds() > longest.seconds() ? gap : longest;
    }
    if (longest == null) {
      return report.epochsDue().exceedsOwn() ? "none between the first and the last epoch" : "none";
    }
    long shortPieces = report.pieces().stream().filter(Span::isShort).count();
    String pieces =
        report.pieces().size() < 2
            ? ""
            : "; "
                + report.pieces().size()
                + " pieces, "
                + shortPieces
                + " under "
                + Text.duration(PeriodTallies.SHORT_PIECE_SECONDS);
    return Text.count(report.tally().count(Tally.Count.GAPS))
        + ", the longest "
        + Text.duration(longest.seconds())
        + " until "
        + time(report, longest.time())
        + pieces;
  }

  private static String ionosphere(StationReport report) {
    RotiSeries roti = report.diagnostics().roti();
    RotiSeries.Point peak = roti.peak();
    if (peak == null) {
      return "unknown: ROTI needs three minutes of two bands on four satellites";
    }
    return (roti.disturbedSeconds() > 0
            ? "disturbed for " + Text.duration(Math.rint(roti.disturbedSeconds()))
            : "quiet")
        + "; ROTI up to "
        + Text.fixed(peak.tecuPerMinute(), 2)
        + " TECU/min, at "
        + time(report, peak.time());
  }

  private static List<String> metadataChanges(StationReport report) {
    List<String> changes = new ArrayList<>();
    for (MetadataChange change : report.findings(MetadataChange.class)) {
      for (MetadataChange.Field field : change.changes()) {
        changes.add(time(report, change.time()) + ": " + field.describe());
      }
    }
    return changes;
  }

  /** The number of slips, and the satellites that have most of them. */
  private static String slips(StationReport report) {
    long total = report.count(SystemTally.Count.SLIPS);
    if (total == 0) {
      return report.tally().leadSignals().count(SignalTally.Count.PHASES) == 0
          ? "unknown: there is no carrier phase"
          : "none";
    }
    Map.Entry<Signal, Long> lone =
        ErrorBreakdown.majority(report.diagnostics().errors().allSlips().byLoneSignal(), total);
    long unseen = total - report.count(SystemTally.Count.DETECTED_SLIPS);
    String rest =
        (lone == null || total == 1
                ? ""
                : "; "
                    + Text.count(lone.getValue())
                    + " on "
                    + Remarks.name(lone.getKey())
                    + " alone")
            + (unseen == 0 ? "" : "; " + Text.count(unseen) + " only flagged, with no jump seen");
    return report.slipsBySatellite().entrySet().stream()
        .sorted(Map.Entry.<Satellite, Long>comparingByValue().reversed())
        .limit(MOST_LISTED)
        .map(slips -> slips.getKey() + " (" + Text.count(slips.getValue()) + ")")
        .collect(
            Collectors.joining(
                ", ",
                Text.count(total)
                    + (report.slipsBySatellite().size() > MOST_LISTED ? ", most on " : ", on "),
                rest));
  }

  /** Lists each kind of health problem once, with the text of its first episode. */
  private static List<String> problems(StationReport report) {
    Map<String, List<Episode>> kinds = new LinkedHashMap<>();
    for (Episode episode : Episode.of(report)) {
      Problem problem = episode.problem();
      if (problem.cause() != Cause.METADATA_CHANGE) {
        kinds
            .computeIfAbsent(problem.cause() + problem.subject(), kind -> new ArrayList<>())
            .add(episode);
      }
    }
    List<String> texts = new ArrayList<>();
    for (List<Episode> episodes : kinds.values()) {
      Episode first = episodes.get(0);
      String lasted =
          Text.duration(
              Math.rint(episodes.stream().mapToDouble(episode -> episode.span().seconds()).sum()));
      texts.add(
          first.problem().text()
              + " (from "
              + time(report, first.span().first())
              + (episodes.size() == 1
                  ? " for " + lasted
                  : ", " + episodes.size() + " times, " + lasted + " in all")
              + ")");
    }
    if (texts.isEmpty()
        && report.findings(HealthChange.class).stream()
            .anyMatch(change -> change.state() == HealthState.OK)) {
      texts.add("never worse than its own normal");
    }
    return texts;
  }

  /** Formats a time, without the date if the whole report lies in one day. */
  static String time(StationReport report, GpsTime time) {
    String text = Text.time(time);
    boolean oneDay =
        text.regionMatches(0, Text.time(report.firstTime()), 0, 10)
            && text.regionMatches(0, Text.time(report.tally().last()), 0, 10);
    return oneDay ? text.substring(11) : text;
  }

  private static void list(List<Line> lines, String label, List<String> texts) {
    for (int index = 0; index < Math.min(texts.size(), MOST_LISTED); index++) {
      lines.add(new Line(index == 0 ? label : "", texts.get(index)));
    }
    if (texts.size() > MOST_LISTED) {
      lines.add(new Line("", "and " + Text.count(texts.size() - MOST_LISTED) + " more"));
    }
  }

  private static void add(List<Line> lines, String label, String... parts) {
    List<String> given = new ArrayList<>(List.of(parts));
    given.removeAll(List.of(""));
    if (!given.isEmpty()) {
      lines.add(new Line(label, String.join(", ", given)));
    }
  }

  private static String prefixed(String prefix, String text) {
    return text.isEmpty() ? "" : prefix + text;
  }

  private static String angle(double radians, String positive, String negative) {
    return Text.fixed(Math.abs(Math.toDegrees(radians)), 5)
        + "° "
        + (radians < 0 ? negative : positive);
  }
}
