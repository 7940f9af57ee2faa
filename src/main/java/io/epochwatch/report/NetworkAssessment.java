package io.epochwatch.report;

import io.epochwatch.report.Assessment.Fitness;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The summary that opens a report of several stations: how many are fit for use, and which are not.
 *
 * @param stations each station's assessment, in the order of their reports
 */
public record NetworkAssessment(List<Assessment> stations) {
  /** Counts stations, or reports if one station has several, as with {@code --separate}. */
  public String title() {
    long names = stations.stream().map(Assessment::station).distinct().count();
    return Text.count(stations.size(), names == stations.size() ? "station" : "report");
  }

  /** That of the worst station. */
  public Fitness fitness() {
    return stations.stream()
        .map(Assessment::fitness)
        .max(Comparator.naturalOrder())
        .orElse(Fitness.UNKNOWN);
  }

  /** One sentence that counts the stations by their fitness, the worst first. */
  public String verdict() {
    List<String> counts = new ArrayList<>();
    for (Fitness fitness : Fitness.values()) {
      long count = stations.stream().filter(station -> station.fitness() == fitness).count();
      if (count > 0) {
        counts.add(0, count + " " + predicate(fitness, count == 1));
      }
    }
    return "Of " + title() + ", " + String.join("; ", counts) + ".";
  }

  /** The indexes of the stations with a fault that matters, the worst first. */
  public List<Integer> faulty() {
    return IntStream.range(0, stations.size())
        .filter(index -> stations.get(index).fitness().compareTo(Fitness.LIMITED) >= 0)
        .boxed()
        .sorted(Comparator.comparing((Integer index) -> stations.get(index).fitness()).reversed())
        .toList();
  }

  private static String predicate(Fitness fitness, boolean one) {
    return switch (fitness) {
      case FIT -> (one ? "is" : "are") + " fit for use";
      case UNKNOWN -> "could not be checked in full";
      case LIMITED -> (one ? "has" : "have") + " a fault that can harm precise results";
      case UNFIT -> (one ? "is" : "are") + " not fit for use";
    };
  }
}
