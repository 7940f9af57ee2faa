package io.epochwatch.report;

import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.CoordinateSolution.BaselineVector;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the positions that were measured from the baselines between the stations of one {@code
 * check} into a {@link CoordinateReport} for each station.
 */
public final class CoordinateReports {
  private final Map<String, CoordinateReport> byStation = new HashMap<>();

  /** Solutions come in time order. */
  public void add(CoordinateSolution solution) {
    byStation
        .computeIfAbsent(solution.station(), name -> new CoordinateReport(solution))
        .add(solution);
  }

  /**
   * Replaces one station's solutions with others, in time order, that name no baselines. Its own
   * baselines stay.
   */
  public void replace(List<CoordinateSolution> solutions) {
    CoordinateReport own = byStation.remove(solutions.get(0).station());
    for (CoordinateSolution each : solutions) {
      add(
          new CoordinateSolution(
              each.station(),
              each.time(),
              each.utc(),
              each.origin(),
              each.outcome(),
              each.stated(),
              each.measured(),
              own == null ? List.of() : own.solution().baselines()));
    }
  }

  /** Null if the station was the only one. */
  public @Nullable CoordinateReport of(String station) {
    return byStation.get(station);
  }

  /**
   * Each baseline once, in order of its ends' names. The later of its two stations' solutions gives
   * it.
   */
  Collection<BaselineVector> baselines() {
    List<CoordinateSolution> solutions = new ArrayList<>();
    byStation.values().forEach(report -> solutions.add(report.solution()));
    solutions.sort(Comparator.comparing(CoordinateSolution::time).reversed());
    SortedSet<BaselineVector> baselines =
        new TreeSet<>(Comparator.comparing(BaselineVector::from).thenComparing(BaselineVector::to));
    solutions.forEach(solution -> baselines.addAll(solution.baselines()));
    return baselines;
  }
}
