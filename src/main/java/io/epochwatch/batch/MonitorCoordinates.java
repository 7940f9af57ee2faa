package io.epochwatch.batch;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.coordinates.StoredSolutions;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.report.CoordinateReports;
import io.epochwatch.report.Span;
import io.epochwatch.report.StationReport;
import io.epochwatch.text.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Gives the {@code report} command the station coordinates that the running monitor has measured
 * and stored in Kafka. The monitor compares a station with all of its neighbours and over a whole
 * day, whichever stations and hours the report covers.
 */
final class MonitorCoordinates {
  private final KafkaSettings kafka;
  private final Map<String, Span> spans = new HashMap<>();
  private final Map<String, NavigableMap<GpsTime, CoordinateSolution>> solutions = new HashMap<>();

  MonitorCoordinates(KafkaSettings kafka) {
    this.kafka = kafka;
  }

  /** Notes the time that a station's report covers. */
  void add(StationReport report) {
    if (report.epochs() > 0) {
      GpsTime first = PhaseSnapshot.startOf(PhaseSnapshot.windowOf(report.firstTime()));
      spans.put(report.station(), new Span(first, report.tally().last()));
    }
  }

  /** Replaces the result of each station that the monitor has measured in that time. */
  void replaceIn(CoordinateReports reports, Consumer<String> warnings) {
    GpsTime from =
        spans.values().stream().map(Span::first).min(Comparator.naturalOrder()).orElse(null);
    if (from == null) {
      return;
    }
    try {
      long unreadable = StoredSolutions.read(kafka, spans::containsKey, from, this::take);
      if (unreadable > 0) {
        warnings.accept(
            Text.count(unreadable, "solution") + " for the coordinates could not be read");
      }
    } catch (ExplainedException e) {
      warnings.accept("the monitor's coordinates are left out: " + e.getMessage());
      return;
    }
    for (NavigableMap<GpsTime, CoordinateSolution> own : solutions.values()) {
      if (own.values().stream().anyMatch(solution -> solution.measured() != null)) {
        reports.replace(List.copyOf(own.values()));
      }
    }
  }

  private void take(CoordinateSolution solution) {
    Span span = spans.get(solution.station());
    if (span != null
        && !solution.time().isBefore(span.first())
        && !solution.time().isAfter(span.last())) {
      solutions
          .computeIfAbsent(solution.station(), station -> new TreeMap<>())
          .put(solution.time(), solution);
    }
  }
}
