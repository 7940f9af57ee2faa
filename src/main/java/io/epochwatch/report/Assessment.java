package io.epochwatch.report;

import io.epochwatch.text.Keyed;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sentences that open a station's report: whether it is fit for use, what is worst, and what to
 * do about it. Most real stations miss some IGS guideline, so a failed grade alone does not say
 * whether that matters. {@link Concerns} weighs each failure, and the gravest decides.
 *
 * @param worst the gravest failed grade or health problem; null if there is none
 * @param unchecked says which grades are unknown; null if all that apply are known
 * @param hasWarnings whether reading the data gave warnings or found damage
 */
public record Assessment(
    String station, @Nullable Concern worst, @Nullable Concern unchecked, boolean hasWarnings) {
  /** How fit a station is for use, from the best to the worst. */
  public enum Fitness implements Keyed {
    FIT,
    /** Nothing grave was found, but something could not be checked. */
    UNKNOWN,
    LIMITED,
    UNFIT
  }

  /**
   * One thing that is wrong with a station.
   *
   * @param weight orders the concerns that give the same fitness
   * @param text a clause that says what it is, such as {@code multipath is 0.6 m}
   * @param advice whole sentences that say what to do
   */
  public record Concern(Fitness fitness, double weight, String text, String advice) {
    static final Comparator<Concern> BY_GRAVITY =
        Comparator.comparing(Concern::fitness).thenComparingDouble(Concern::weight);
  }

  public static Assessment of(StationReport report) {
    List<Grade> grades = Grades.of(report);
    Concerns concerns = new Concerns(report);
    Concern worst =
        Stream.concat(
                grades.stream().filter(Grade::failed).map(concerns::ofFailed),
                concerns.ofProblems().stream())
            .max(Concern.BY_GRAVITY)
            .orElse(null);
    return new Assessment(
        report.station(),
        worst,
        concerns.ofUnknown(grades),
        report.source().isPartial() || !report.source().warnings().isEmpty());
  }

  /** Adds the grade of the coordinates, which is known only when all stations have been read. */
  public Assessment with(@Nullable CoordinateReport coordinates) {
    if (coordinates == null || !coordinates.isGraded() || !coordinates.grade().failed()) {
      return this;
    }
    Concern added = Concerns.ofFailedCoordinates(coordinates.solution().text());
    return worst == null || Concern.BY_GRAVITY.compare(added, worst) > 0
        ? new Assessment(station, added, unchecked, hasWarnings)
        : this;
  }

  public Fitness fitness() {
    Concern deciding = deciding();
    return deciding == null ? Fitness.FIT : deciding.fitness;
  }

  private @Nullable Concern deciding() {
    return Stream.of(worst, unchecked)
        .filter(Objects::nonNull)
        .max(Concern.BY_GRAVITY)
        .orElse(null);
  }

  /** The first sentence. */
  public String verdict() {
    return station
        + switch (fitness()) {
          case FIT -> " is fit for use.";
          case UNKNOWN -> " shows no serious fault, but could not be checked in full.";
          case LIMITED -> " is usable, but has a fault that can harm precise results.";
          case UNFIT -> " is not fit for use as a reference station.";
        };
  }

  /** The second sentence, which says what is worst. */
  public String finding() {
    Concern deciding = deciding();
    if (deciding == null) {
      return "It passes every grade, and had no health problem.";
    }
    String lead =
        switch (deciding.fitness) {
          case FIT -> "Its weakest point is minor: ";
          case UNKNOWN -> "";
          case LIMITED, UNFIT -> "The worst finding: ";
        };
    return lead + worstText();
  }

  /** What decided the verdict, as a clause with a full stop; empty if nothing is wrong. */
  public String worstText() {
    Concern deciding = deciding();
    return deciding == null ? "" : deciding.text + (deciding.text.endsWith(".") ? "" : ".");
  }

  /** What to do. */
  public String advice() {
    Concern deciding = deciding();
    if (deciding == null) {
      return hasWarnings
          ? "The station needs nothing, but read what this report notes about its files."
          : "Nothing needs to be done.";
    }
    return deciding.fitness == Fitness.FIT
        ? "Nothing is urgent; to improve it, "
            + Character.toLowerCase(deciding.advice.charAt(0))
            + deciding.advice.substring(1)
        : deciding.advice;
  }
}
