package io.epochwatch.report;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * One health problem of a station, with the span for which it lasted. Reports derive the episodes
 * from the station's health events, to list them and to draw them on the time axis.
 *
 * @param problem as it was first reported
 */
public record Episode(Problem problem, Span span) {
  /**
   * Returns the report's episodes in the order in which they began. One that never cleared lasts to
   * the last epoch.
   */
  public static List<Episode> of(StationReport report) {
    List<Episode> episodes = new ArrayList<>();
    List<Episode> open = new ArrayList<>();
    for (HealthChange change : report.findings(HealthChange.class)) {
      List<Problem> newProblems = new ArrayList<>(change.problems());
      List<Episode> stillOpen = new ArrayList<>();
      for (Episode episode : open) {
        if (newProblems.removeIf(episode.problem::isSameAs)) {
          stillOpen.add(episode);
        } else {
          episodes.add(new Episode(episode.problem, new Span(episode.span.first(), change.time())));
        }
      }
      GpsTime end = Collections.max(List.of(change.time(), report.tally().last()));
      for (Problem problem : newProblems) {
        stillOpen.add(new Episode(problem, new Span(change.time(), end)));
      }
      open = stillOpen;
    }
    episodes.addAll(open);
    episodes.sort(Comparator.comparing(episode -> episode.span.first()));
    return episodes;
  }
}
