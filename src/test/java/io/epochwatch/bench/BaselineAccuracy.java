package io.epochwatch.bench;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.antex.AntennaSelector;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.AntexFiles;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.network.baseline.CoordinateEngine;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.CoordinateSolution.BaselineVector;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Measures the accuracy of baselines by their length and their time of observation, for {@code
 * docs/methods/coordinates.md}. It cuts the real networks of {@code networks.tsv} into spans,
 * solves each span by itself, and compares the result with {@code coordinates.tsv}. It also counts
 * the spans in which a sound station failed at any time.
 */
public final class BaselineAccuracy {
  private static final int[] SPAN_MINUTES = {16, 60, 120, 360, 1440};
  private static final List<String> UNDER_TREES = List.of("forest", "low-cost");

  /** A baseline's error, and the standard deviation that was given for it. */
  private record Result(Enu error, Enu sigma) {
    double horizontal() {
      return Math.hypot(error.east(), error.north());
    }

    double height() {
      return Math.abs(error.up());
    }

    double worstSigmas() {
      return Math.max(
          height() / sigma.up(),
          Math.max(Math.abs(error.east()) / sigma.east(), Math.abs(error.north()) / sigma.north()));
    }
  }

  private final Path days;
  private final AntennaCatalog antennas;
  private final Map<String, Vector3> markers = new HashMap<>();
  private final SortedMap<String, List<Result>> results = new TreeMap<>();

  private BaselineAccuracy(Path data) throws IOException {
    days = data.resolve("days");
    try (Stream<Path> files = Files.list(data.resolve("antex"))) {
      antennas =
          AntexFiles.read(files.filter(file -> file.toString().contains(".atx")).sorted().toList());
    }
    for (String[] row : rows("coordinates.tsv")) {
      markers.put(
          row[1],
          new Vector3(
              Double.parseDouble(row[2]), Double.parseDouble(row[3]), Double.parseDouble(row[4])));
    }
  }

  /** The argument is the folder of the real data. */
  public static void main(String[] args) throws IOException {
    BaselineAccuracy accuracy = new BaselineAccuracy(Path.of(args[0]));
    for (String[] network : accuracy.rows("networks.tsv")) {
      accuracy.measure(network[0], accuracy.snapshots(network[1], network[2]));
    }
    accuracy.results.forEach(
        (group, all) ->
            System.out.printf(
                Locale.ROOT,
                "%s: %4d baselines, 95%% within %4.0f / %4.0f mm; %d beyond three sigmas%n",
                group,
                all.size(),
                1000 * percentile95(all, Result::horizontal),
                1000 * percentile95(all, Result::height),
                all.stream().filter(result -> result.worstSigmas() > 3).count()));
  }

  private SortedMap<Long, SortedMap<String, PhaseSnapshot>> snapshots(
      String observations, String navigation) {
    SortedMap<Long, SortedMap<String, PhaseSnapshot>> windows = new TreeMap<>();
    for (StationFiles files :
        InputSet.scan(paths(observations), paths(navigation), ReadOptions.DEFAULT).stations()) {
      String name = files.name().substring(0, 4).toUpperCase(Locale.ROOT);
      StationEngine engine =
          new StationEngine(name, EngineOptions.of(EngineOptions.Scope.BASELINES), event -> {});
      engine.accept(
          StationSettings.DEFAULT.withExpected(new Expectation(markers.get(name), null, "", "")));
      AntennaSelector selector = new AntennaSelector();
      files.read(
          record -> {
            engine.accept(record);
            PhaseSnapshot snapshot = engine.phaseSnapshot();
            if (snapshot != null) {
              windows
                  .computeIfAbsent(snapshot.window(), window -> new TreeMap<>())
                  .put(name, snapshot);
            }
            AntennaModel model = selector.after(record, antennas);
            if (model != null) {
              engine.accept(model);
            }
          });
    }
    return windows;
  }

  private void measure(String network, SortedMap<Long, SortedMap<String, PhaseSnapshot>> windows) {
    int spans = 0;
    int failed = 0;
    for (int minutes : SPAN_MINUTES) {
      int length = minutes * 60 / PhaseSnapshot.WINDOW_SECONDS;
      for (long first = windows.firstKey();
          first + length <= windows.lastKey() + 1;
          first += length) {
        List<CoordinateSolution> solutions = new ArrayList<>();
        CoordinateEngine engine = new CoordinateEngine(solutions::add);
        windows.subMap(first, first + length).forEach(engine::evaluate);
        engine.finish();
        spans++;
        failed +=
            solutions.stream().anyMatch(solution -> solution.verdict() == Verdict.FAIL) ? 1 : 0;
        Map<String, BaselineVector> last = new HashMap<>();
        solutions.forEach(
            solution ->
                solution.baselines().forEach(each -> last.put(each.from() + each.to(), each)));
        last.values().forEach(baseline -> add(network, minutes, baseline));
      }
    }
    System.out.println(
        network + ": a sound station failed in " + failed + " of " + spans + " spans");
  }

  private void add(String network, int minutes, BaselineVector baseline) {
    Vector3 to = markers.get(baseline.to());
    Vector3 truth = to.minus(markers.get(baseline.from()));
    String length =
        truth.length() < 10e3
            ? "0 to 10 km"
            : truth.length() < 100e3 ? "10 to 100 km" : "100 to 300 km";
    String group =
        String.format(
            Locale.ROOT,
            "%-13s %4d min",
            UNDER_TREES.contains(network) ? "under trees" : length,
            minutes);
    Enu error = new LocalFrame(to).toEnu(baseline.vector().minus(truth));
    results
        .computeIfAbsent(group, key -> new ArrayList<>())
        .add(new Result(error, baseline.sigma()));
  }

  private static double percentile95(List<Result> all, ToDoubleFunction<Result> value) {
    return all.stream()
        .mapToDouble(value)
        .sorted()
        .toArray()[(int) Math.ceil(0.95 * all.size()) - 1];
  }

  private List<Path> paths(String names) {
    return Stream.of(names.split(" ", -1))
        .filter(name -> !name.isEmpty())
        .map(days::resolve)
        .toList();
  }

  private List<String[]> rows(String table) throws IOException {
    return Files.readAllLines(days.resolve(table)).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .toList();
  }
}
