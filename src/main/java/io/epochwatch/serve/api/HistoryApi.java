package io.epochwatch.serve.api;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.serve.history.HealthTimeline;
import io.epochwatch.serve.history.History;
import io.epochwatch.serve.history.HistorySpan;
import io.epochwatch.serve.history.HistoryTotals;
import io.epochwatch.serve.http.Request;
import io.epochwatch.serve.http.Response;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationView;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;

/** Answers the routes of the history, in JSON or as CSV. */
final class HistoryApi {
  /** Receives one row after the other. */
  @FunctionalInterface
  private interface Rows {
    void add(String station, HistorySpan span, List<HourEntry> entries) throws IOException;
  }

  @FunctionalInterface
  private interface Table {
    void fill(Rows rows) throws IOException;
  }

  private final Network network;
  private final History history;
  private final Answers answers;

  HistoryApi(Network network, Answers answers) {
    this.network = network;
    this.history = network.history();
    this.answers = answers;
  }

  /** A row for each station that is monitored now or was watched in the span. */
  Response network(Request request, boolean asCsv) {
    SortedSet<String> names = new TreeSet<>(history.stations());
    network.stations().forEach(view -> names.add(view.status().station()));
    return answer(
        request,
        names,
        query -> {
          Table table =
              rows -> {
                for (String name : names) {
                  List<HourEntry> entries = entries(name, query.span());
                  if (!entries.isEmpty() || network.station(name) != null) {
                    rows.add(name, query.span(), entries);
                  }
                }
              };
          return asCsv ? csv(query, table) : answers.ok(json -> networkJson(json, query, table));
        });
  }

  /** A row for each hour or day. */
  Response station(String name, Request request, boolean asCsv) {
    return answer(
        request,
        List.of(name),
        query -> {
          List<HourEntry> entries = entries(name, query.span());
          List<HistorySpan> steps = query.span().steps(query.stepSeconds());
          List<List<HourEntry>> parts = query.span().divide(entries, query.stepSeconds());
          Table table =
              rows -> {
                for (int i = 0; i < steps.size(); i++) {
                  rows.add(name, steps.get(i), parts.get(i));
                }
              };
          return asCsv
              ? csv(query, table)
              : answers.ok(json -> stationJson(json, name, query, entries, table));
        });
  }

  private Response answer(
      Request request, Collection<String> names, Function<HistoryQuery, Response> answer) {
    HistoryQuery query;
    try {
      query = HistoryQuery.of(request.parameters(), history, names, nowSecond());
    } catch (IllegalArgumentException e) {
      return Answers.error(400, String.valueOf(e.getMessage()));
    }
    return answer.apply(query);
  }

  /** A file cannot say that it is incomplete, so there is none until it would be whole. */
  private Response csv(HistoryQuery query, Table table) {
    if (!history.isComplete()) {
      return Answers.error(503, "the history is still being read from Kafka: try again shortly");
    }
    return new Response(
        200,
        HistoryCsv.CONTENT_TYPE,
        out -> {
          HistoryCsv csv = new HistoryCsv(out, query.decimalComma());
          table.fill(
              (name, span, entries) ->
                  csv.row(name, span, new HistoryTotals(span.seconds(), entries)));
        });
  }

  private void networkJson(JsonGenerator json, HistoryQuery query, Table table) throws IOException {
    head(json, query);
    List<HistorySpan> steps = query.span().steps(query.stepSeconds());
    json.writeArrayFieldStart("steps");
    for (HistorySpan step : steps) {
      json.writeString(gpsTime(step.fromSecond()));
    }
    json.writeEndArray();
    json.writeArrayFieldStart("stations");
    table.fill(
        (name, span, entries) -> {
          json.writeStartObject();
          json.writeStringField("station", name);
          json.writeBooleanField("removed", network.station(name) == null);
          figures(json, span, entries);
          byStep(json, steps, span.divide(entries, query.stepSeconds()));
          json.writeEndObject();
        });
    json.writeEndArray();
  }

  private static void byStep(
      JsonGenerator json, List<HistorySpan> steps, List<List<HourEntry>> parts) throws IOException {
    json.writeArrayFieldStart("availabilityByStep");
    for (List<HourEntry> part : parts) {
      Answers.number(json, HistoryTotals.availabilityPercent(part), 3);
    }
    json.writeEndArray();
    json.writeArrayFieldStart("watchedByStep");
    for (int i = 0; i < steps.size(); i++) {
      double seconds = parts.get(i).stream().mapToDouble(HourEntry::watchedSeconds).sum();
      Answers.number(json, 100 * seconds / steps.get(i).seconds(), 1);
    }
    json.writeEndArray();
  }

  private void stationJson(
      JsonGenerator json, String name, HistoryQuery query, List<HourEntry> all, Table table)
      throws IOException {
    json.writeStringField("station", name);
    head(json, query);
    figures(json, query.span(), all);
    json.writeArrayFieldStart("timeline");
    for (HealthInterval stretch :
        HealthTimeline.of(all, query.span().fromSecond(), query.span().toSecond())) {
      json.writeStartObject();
      json.writeStringField("from", utc(stretch.fromSeconds()));
      json.writeStringField("to", utc(stretch.toSeconds()));
      json.writeStringField("state", stretch.state());
      json.writeObjectField("causes", List.copyOf(stretch.causes()));
      json.writeStringField("text", stretch.text());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("steps");
    table.fill(
        (station, step, entries) -> {
          json.writeStartObject();
          json.writeStringField("from", gpsTime(step.fromSecond()));
          figures(json, step, entries);
          json.writeEndObject();
        });
    json.writeEndArray();
  }

  private void head(JsonGenerator json, HistoryQuery query) throws IOException {
    json.writeBooleanField("complete", history.isComplete());
    json.writeNumberField("unreadableRecords", history.unreadable());
    json.writeStringField("from", gpsTime(query.span().fromSecond()));
    json.writeStringField("to", gpsTime(query.span().toSecond()));
    json.writeNumberField("stepSeconds", query.stepSeconds());
    json.writeObjectFieldStart("limits");
    for (Criterion criterion : HistoryTotals.CRITERIA) {
      json.writeNumberField(HistoryColumn.gradeName(criterion), criterion.limit());
    }
    json.writeNumberField("watched", 100 * HistoryTotals.SHARE_TO_PASS);
    json.writeEndObject();
  }

  private static void figures(JsonGenerator json, HistorySpan span, List<HourEntry> entries)
      throws IOException {
    HistoryTotals sums = new HistoryTotals(span.seconds(), entries);
    json.writeStringField("verdict", sums.verdict());
    for (HistoryColumn column : HistoryColumn.ALL) {
      json.writeFieldName(column.key());
      Answers.number(json, column.figure().applyAsDouble(sums), column.decimals());
    }
    json.writeObjectFieldStart("grades");
    for (Criterion criterion : HistoryTotals.CRITERIA) {
      json.writeStringField(HistoryColumn.gradeName(criterion), sums.verdict(criterion));
    }
    json.writeEndObject();
    json.writeObjectFieldStart("causeSeconds");
    for (Map.Entry<String, Double> cause : sums.causeSeconds().entrySet()) {
      json.writeNumberField(cause.getKey(), Math.round(cause.getValue()));
    }
    json.writeEndObject();
  }

  private List<HourEntry> entries(String name, HistorySpan span) {
    List<HourEntry> entries = history.entries(name, span.fromSecond(), span.toSecond());
    StationView view = network.station(name);
    boolean isWatched =
        view != null && view.isFresh() && view.condition() != StationCondition.ENDED;
    // The span's end was the present a moment ago, unless it is the end of an hour that is over.
    boolean reachesNow = span.toSecond() > HourEntry.hourOf((double) (nowSecond() - 1));
    return view != null && isWatched && reachesNow
        ? HealthTimeline.untilNow(entries, view.status().health().state(), span.toSecond())
        : entries;
  }

  private long nowSecond() {
    return (long)
        HourEntry.secondsOf(LeapSeconds.BUILT_IN.toGps(Instant.ofEpochMilli(network.nowMillis())));
  }

  private static String gpsTime(long second) {
    return HourEntry.timeOf(second).toString();
  }

  private static String utc(double seconds) {
    return LeapSeconds.BUILT_IN.toUtc(HourEntry.timeOf((long) seconds)).toString();
  }
}
