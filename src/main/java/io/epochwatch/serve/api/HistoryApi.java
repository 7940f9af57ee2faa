package io.epochwatch.serve.api;

import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.serve.history.HealthTimeline;
import io.epochwatch.serve.history.History;
import io.epochwatch.serve.history.HistorySpan;
import io.epochwatch.serve.history.HistoryTotals;
import io.epochwatch.serve.http.Request;
import io.epochwatch.serve.http.Response;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Answers the history routes of the HTTP API, as JSON or as CSV. One route has a row for each
 * station over a span of time, and the other has a row for each hour or day of one station.
 */
final class HistoryApi {
  /** The data of one row of a CSV file, or of one station in the JSON for all stations. */
  private record Row(
      String station, HistorySpan span, List<HourEntry> entries, List<SeriesPoint> series) {}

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
          // Lazy, so that only one station's entries are decoded at a time.
          Supplier<Stream<Row>> rows =
              () ->
                  names.stream()
                      .map(
                          name ->
                              new Row(
                                  name,
                                  query.span(),
                                  entries(name, query),
                                  network.coordinates().points(name)))
                      .filter(row -> !row.entries().isEmpty() || !isRemoved(row.station()));
          if (asCsv) {
            return csv(query, () -> rows.get().iterator());
          }
          Function<Row, HistoryJson.StationRow> toJson =
              row ->
                  HistoryJson.StationRow.of(
                      row.station(),
                      isRemoved(row.station()),
                      query,
                      row.entries(),
                      row.series(),
                      silences(row.station(), query));
          return answers.ok(
              HistoryJson.NetworkAnswer.of(
                  history, query, () -> rows.get().map(toJson).iterator()));
        });
  }

  /** A row for each hour or day. */
  Response station(String name, Request request, boolean asCsv) {
    return answer(
        request,
        List.of(name),
        query -> {
          List<HourEntry> entries = entries(name, query);
          List<SeriesPoint> series = network.coordinates().points(name);
          if (!asCsv) {
            return answers.ok(
                HistoryJson.StationAnswer.of(
                    name, history, query, entries, series, silences(name, query)));
          }
          List<Row> rows = new ArrayList<>();
          query.forEachStep(entries, (step, part) -> rows.add(new Row(name, step, part, series)));
          return csv(query, rows);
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

  /**
   * CSV has no field that could mark it as incomplete, so it is refused until the history is read.
   */
  private Response csv(HistoryQuery query, Iterable<Row> rows) {
    if (!history.isComplete()) {
      return Answers.error(503, "the history is still being read from Kafka: try again shortly");
    }
    return new Response(
        200,
        HistoryCsv.CONTENT_TYPE,
        out -> {
          HistoryCsv csv = new HistoryCsv(out, query.decimalComma());
          for (Row row : rows) {
            csv.row(
                row.station(),
                row.span(),
                new HistoryTotals(row.span(), row.entries(), row.series()));
          }
        });
  }

  /** The station's silences, cut to the span. */
  private List<SilenceSpan> silences(String name, HistoryQuery query) {
    Instant from = LeapSeconds.BUILT_IN.toUtc(HourEntry.timeOf(query.span().fromSecond()));
    Instant to = LeapSeconds.BUILT_IN.toUtc(HourEntry.timeOf(query.span().toSecond()));
    return network.silences().during(name, from, to).stream()
        .map(silence -> SilenceSpan.within(silence, from, to))
        .toList();
  }

  private boolean isRemoved(String name) {
    return network.station(name) == null;
  }

  private List<HourEntry> entries(String name, HistoryQuery query) {
    HistorySpan span = query.span();
    List<HourEntry> entries =
        query.stepSeconds() == HourEntry.DAY_SECONDS
            ? history.entriesOrSums(name, span.fromSecond(), span.toSecond())
            : history.entries(name, span.fromSecond(), span.toSecond());
    StationView view = network.station(name);
    boolean isWatched =
        view != null && view.isFresh() && view.condition() != StationCondition.ENDED;
    // A span ends either on a full hour in the past, or at what was the present a moment ago.
    boolean reachesNow = span.toSecond() > HourEntry.hourOf((double) (nowSecond() - 1));
    return view != null && isWatched && reachesNow
        ? HealthTimeline.untilNow(entries, view.status().health().state(), span.toSecond())
        : entries;
  }

  private long nowSecond() {
    return (long)
        HourEntry.secondsOf(LeapSeconds.BUILT_IN.toGps(Instant.ofEpochMilli(network.nowMillis())));
  }
}
