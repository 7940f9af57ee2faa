package io.epochwatch.report;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A stretch of time for which health reported one problem.
 *
 * @param problem as it was first told
 */
public record Episode(Problem problem, Span span) {
  /** In the order in which they began. One that never cleared lasts to the last epoch. */
  public static List<Episode> of(StationReport report) {
    List<Episode> episodes = new ArrayList<>();
    List<Episode> standing = new ArrayList<>();
    for (HealthChange change : report.findings(HealthChange.class)) {
      List<Problem> fresh = new ArrayList<>(change.problems());
      List<Episode> lasting = new ArrayList<>();
      for (Episode episode : standing) {
        if (fresh.removeIf(episode.problem::isSameAs)) {
          lasting.add(episode);
        } else {
          episodes.add(new Episode(episode.problem, new Span(episode.span.first(), change.time())));
        }
      }
      GpsTime end = Collections.max(List.of(change.time(), report.tally().last()));
      for (Problem problem : fresh) {
        lasting.add(new Episode(problem, new Span(change.time(), end)));
      }
      standing = lasting;
    }
    episodes.addAll(standing);
    episodes.sort(Comparator.comparing(episode -> episode.span.first()));
    return episodes;
  }
}
