package io.epochwatch.serve.api;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.serve.history.HealthTimeline;
import io.epochwatch.serve.history.History;
import io.epochwatch.serve.history.HistorySpan;
import io.epochwatch.serve.history.HistoryTotals;
import io.epochwatch.serve.history.HistoryVerdict;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The JSON answers of the history API, as records that Jackson writes. Each component's name is a
 * published field, which {@code docs/reference/api.md} describes.
 */
final class HistoryJson {
  private HistoryJson() {}

  /**
   * The answer for all stations.
   *
   * @param stations computed one at a time while the answer is written, to keep memory low
   */
  record NetworkAnswer(
      @JsonUnwrapped Header header, List<String> steps, Iterable<StationRow> stations) {
    static NetworkAnswer of(History history, HistoryQuery query, Iterable<StationRow> stations) {
      return new NetworkAnswer(
          Header.of(history, query),
          query.steps().stream().map(step -> gpsTime(step.fromSecond())).toList(),
          stations);
    }
  }

  /** One station in the answer for all stations. */
  record StationRow(
      String station,
      boolean removed,
      @JsonUnwrapped Figures figures,
      List<@Nullable BigDecimal> availabilityByStep,
      List<@Nullable BigDecimal> watchedByStep,
      List<SilenceSpan> silences) {
    static StationRow of(
        String station,
        boolean removed,
        HistoryQuery query,
        List<HourEntry> entries,
        List<SeriesPoint> series,
        List<SilenceSpan> silences) {
      List<@Nullable BigDecimal> availability = new ArrayList<>();
      List<@Nullable BigDecimal> watched = new ArrayList<>();
      query.forEachStep(
          entries,
          (step, part) -> {
            double seconds = part.stream().mapToDouble(HourEntry::watchedSeconds).sum();
            availability.add(Answers.rounded(HistoryTotals.availabilityPercent(part), 3));
            watched.add(Answers.rounded(100 * seconds / step.seconds(), 1));
          });
      return new StationRow(
          station,
          removed,
          Figures.of(query.span(), entries, series),
          availability,
          watched,
          silences);
    }
  }

  /** The answer for one station. */
  record StationAnswer(
      String station,
      @JsonUnwrapped Header header,
      @JsonUnwrapped Figures figures,
      List<Interval> timeline,
      List<Step> steps,
      List<SilenceSpan> silences) {
    static StationAnswer of(
        String station,
        History history,
        HistoryQuery query,
        List<HourEntry> entries,
        List<SeriesPoint> series,
        List<SilenceSpan> silences) {
      HistorySpan span = query.span();
      List<Step> steps = new ArrayList<>();
      query.forEachStep(
          entries,
          (step, part) ->
              steps.add(new Step(gpsTime(step.fromSecond()), Figures.of(step, part, series))));
      return new StationAnswer(
          station,
          Header.of(history, query),
          Figures.of(span, entries, series),
          HealthTimeline.of(entries, span.fromSecond(), span.toSecond()).stream()
              .map(Interval::of)
              .toList(),
          steps,
          silences);
    }
  }

  /** One hour or day of one station. */
  record Step(String from, @JsonUnwrapped Figures figures) {}

  /** One interval of a station's health timeline. Unlike the others, its times are UTC. */
  record Interval(String from, String to, String state, List<String> causes, String text) {
    static Interval of(HealthInterval health) {
      return new Interval(
          utc(health.fromSeconds()),
          utc(health.toSeconds()),
          health.state(),
          health.causes(),
          health.text());
    }
  }

  /** The fields that both answers have: the span, the limits and the state of the history. */
  record Header(
      boolean complete,
      long unreadableRecords,
      String from,
      String to,
      int stepSeconds,
      boolean hoursExpired,
      Map<String, Double> limits) {
    static Header of(History history, HistoryQuery query) {
      Map<String, Double> limits = new LinkedHashMap<>();
      for (Criterion criterion : HistoryTotals.CRITERIA) {
        limits.put(HistoryColumn.gradeName(criterion), criterion.limit());
      }
      limits.put("watched", 100 * HistoryTotals.SHARE_TO_PASS);
      return new Header(
          history.isComplete(),
          history.unreadable(),
          gpsTime(query.span().fromSecond()),
          gpsTime(query.span().toSecond()),
          query.stepSeconds(),
          query.hoursExpired(),
          limits);
    }
  }

  /**
   * The figures and verdicts of one station over one span.
   *
   * @param columns each {@link HistoryColumn}, written as a field of its own
   */
  @JsonPropertyOrder({"verdict", "verdictReason", "failures", "columns", "grades", "causeSeconds"})
  record Figures(
      String verdict,
      String verdictReason,
      List<HistoryVerdict.Failure> failures,
      @JsonAnyGetter Map<String, @Nullable BigDecimal> columns,
      Map<String, String> grades,
      Map<String, Long> causeSeconds) {
    static Figures of(HistorySpan span, List<HourEntry> entries, List<SeriesPoint> series) {
      HistoryTotals totals = new HistoryTotals(span, entries, series);
      Map<String, @Nullable BigDecimal> columns = new LinkedHashMap<>();
      for (HistoryColumn column : HistoryColumn.ALL) {
        columns.put(
            column.key(),
            Answers.rounded(column.figure().applyAsDouble(totals), column.decimals()));
      }
      Map<String, String> grades = new LinkedHashMap<>();
      for (Criterion criterion : HistoryTotals.CRITERIA) {
        grades.put(HistoryColumn.gradeName(criterion), totals.verdict(criterion));
      }
      columns.put(
          "coordinateOffsetMeters", Answers.rounded(totals.coordinates().offsetMeters(), 3));
      if (totals.coordinates().applies()) {
        grades.put("coordinates", totals.coordinates().verdict().key());
      }
      Map<String, Long> causeSeconds = new LinkedHashMap<>();
      totals
          .causeSeconds()
          .forEach((cause, seconds) -> causeSeconds.put(cause, Math.round(seconds)));
      HistoryVerdict verdict = totals.verdict();
      return new Figures(
          verdict.key(), verdict.reason(), verdict.failures(), columns, grades, causeSeconds);
    }
  }

  private static String gpsTime(long second) {
    return HourEntry.timeOf(second).toString();
  }

  private static String utc(double seconds) {
    return LeapSeconds.BUILT_IN.toUtc(HourEntry.timeOf((long) seconds)).toString();
  }
}
