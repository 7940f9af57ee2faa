package io.epochwatch.report;

import io.epochwatch.advice.MissingInput;
import io.epochwatch.advice.Runbook;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.report.Assessment.Concern;
import io.epochwatch.report.Assessment.Fitness;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Weighs a station's failed grades, health problems and unknown grades for the opening sentences of
 * its report ({@link Assessment}), which say whether it is fit for use, and finds the advice for
 * each.
 *
 * <p>A station is unfit if its users get a wrong position or none. A figure that misses its IGS
 * guideline is minor up to a second, wider limit, and beyond that it limits the station's use. The
 * wider limits are this project's judgement, and {@code docs/reference/reports.md} lists them.
 */
final class Concerns {
  /** With a smaller percentage of its epochs or observations, a station is unfit. */
  private static final double LEAST_USABLE_PERCENT = 50;

  /** A health problem is minor if it lasts for a smaller share of the span, like missed epochs. */
  private static final double MINOR_SHARE = 0.05;

  // The weights of what makes a station unfit. A cause comes before its effects: a wrong position
  // also fails the coordinates, and the grade for rovers.
  private static final double POSITION_WEIGHT = 5;
  private static final double MOVEMENT_WEIGHT = 4;
  private static final double COORDINATES_WEIGHT = 3;
  private static final double ROVER_WEIGHT = 2;

  private final StationReport report;

  Concerns(StationReport report) {
    this.report = report;
  }

  Concern ofFailed(Grade grade) {
    double value = grade.measured();
    return switch (grade.criterion()) {
      case EPOCHS ->
          ofShare(
              grade,
              95,
              "only " + grade.measuredText() + " of the epochs came (" + grade.basis() + ")");
      case COMPLETENESS ->
          ofShare(grade, 80, grade.measuredText() + " of the expected observations came");
      case SLIPS ->
          ofFigure(
              grade, value / 5, "cycle slips are at " + grade.measuredText() + " observations");
      case MULTIPATH -> ofFigure(grade, value / 0.5, "multipath is " + grade.measuredText());
      case LATENCY -> ofFigure(grade, value / 5, "the mean latency is " + grade.measuredText());
      case POSITION -> ofPosition(grade);
      case ROVER -> ofRover(grade);
      case COORDINATES -> ofFailedCoordinates(grade.basis());
    };
  }

  private Concern ofShare(Grade grade, double minorPercent, String text) {
    Concern concern = ofFigure(grade, (100 - grade.measured()) / (100 - minorPercent), text);
    // Missed epochs also lower the completeness, so they come first.
    return grade.measured() < LEAST_USABLE_PERCENT
        ? new Concern(
            Fitness.UNFIT,
            grade.criterion() == Criterion.EPOCHS ? 1 : 0,
            concern.text(),
            concern.advice())
        : concern;
  }

  /** {@code excess} is the figure as a multiple of the most that is still minor. */
  private Concern ofFigure(Grade grade, double excess, String text) {
    return new Concern(
        excess > 1 ? Fitness.LIMITED : Fitness.FIT,
        excess,
        text + ", and the IGS guideline is " + grade.limitText(),
        adviceFor(grade.criterion()));
  }

  private String adviceFor(Criterion criterion) {
    double disturbedSeconds = report.diagnostics().roti().disturbedSeconds();
    if (criterion == Criterion.SLIPS && disturbedSeconds > MINOR_SHARE * spanSeconds()) {
      return "Check a quieter day first: the ionosphere was disturbed for "
          + Text.duration(Math.rint(disturbedSeconds))
          + ", which causes slips at sound stations too.";
    }
    return runbookAdvice(criterion);
  }

  private static String runbookAdvice(Criterion criterion) {
    return Runbook.ofFailedGrade(criterion.name().toLowerCase(Locale.ROOT)).withoutCommand();
  }

  private Concern ofPosition(Grade grade) {
    if (!Double.isNaN(grade.measured())) {
      String text = "it is " + grade.measuredText() + " " + grade.basis();
      return new Concern(Fitness.UNFIT, POSITION_WEIGHT, text, runbookAdvice(Criterion.POSITION));
    }
    return new Concern(
        Fitness.UNFIT,
        POSITION_WEIGHT,
        grade.basis(),
        adviceForProblemBehind(grade)
            .orElse(
                "Check the time system and the observation types that the receiver or converter writes."));
  }

  /** The advice for the health problem that failed a grade, if one did. */
  private Optional<String> adviceForProblemBehind(Grade grade) {
    return Episode.of(report).stream()
        .map(Episode::problem)
        .filter(problem -> problem.text().equals(grade.basis()))
        .map(problem -> Runbook.ofCause(problem.cause().key()).withoutCommand())
        .findFirst();
  }

  private Concern ofRover(Grade grade) {
    String advice = adviceForProblemBehind(grade).orElse(runbookAdvice(Criterion.ROVER));
    if (Double.isNaN(grade.measured())) {
      return new Concern(Fitness.UNFIT, ROVER_WEIGHT, grade.basis(), advice);
    }
    return new Concern(
        grade.measured() < 100 * (1 - MINOR_SHARE) ? Fitness.UNFIT : Fitness.LIMITED,
        ROVER_WEIGHT,
        String.join(
                " ",
                "a rover could use " + grade.measuredText() + " of the epochs.",
                String.join(" ", grade.remarks()))
            .strip(),
        advice);
  }

  static Concern ofFailedCoordinates(String text) {
    return new Concern(
        Fitness.UNFIT, COORDINATES_WEIGHT, text, runbookAdvice(Criterion.COORDINATES));
  }

  /** One concern for each cause, with the text of its longest episode. */
  List<Concern> ofProblems() {
    Map<Cause, List<Episode>> byCause = new EnumMap<>(Cause.class);
    for (Episode episode : Episode.of(report)) {
      byCause.computeIfAbsent(episode.problem().cause(), cause -> new ArrayList<>()).add(episode);
    }
    return byCause.values().stream().map(this::ofEpisodes).toList();
  }

  private Concern ofEpisodes(List<Episode> episodes) {
    Episode longest =
        Collections.max(episodes, Comparator.comparingDouble(each -> each.span().seconds()));
    Cause cause = longest.problem().cause();
    String text =
        longest.problem().text()
            + " (from "
            + ReportText.time(report, longest.span().first())
            + ")";
    String advice = Runbook.ofCause(cause.key()).withoutCommand();
    if (cause == Cause.POSITION_SHIFT) {
      return new Concern(Fitness.UNFIT, MOVEMENT_WEIGHT, text, advice);
    }
    double seconds = episodes.stream().mapToDouble(each -> each.span().seconds()).sum();
    double excess = seconds / (MINOR_SHARE * spanSeconds());
    return new Concern(excess > 1 ? Fitness.LIMITED : Fitness.FIT, excess, text, advice);
  }

  private double spanSeconds() {
    return Math.max(1, report.tally().last().secondsSince(report.firstTime()));
  }

  /** Null if every grade is known. */
  @Nullable Concern ofUnknown(List<Grade> grades) {
    List<Grade> unknown = grades.stream().filter(grade -> !grade.isKnown()).toList();
    if (unknown.isEmpty()) {
      return null;
    }
    for (MissingInput.ChecksOff off : report.checksOff()) {
      if (!off.missing().equals(MissingInput.SIGNAL_STRENGTH.key())) {
        return new Concern(Fitness.UNKNOWN, 0, off.text(), off.remedy());
      }
    }
    List<String> reasons =
        unknown.stream()
            .map(
                grade ->
                    grade.criterion().title().toLowerCase(Locale.ROOT) + " (" + grade.basis() + ")")
            .toList();
    return new Concern(
        Fitness.UNKNOWN,
        0,
        "There is no grade for " + Text.list(reasons),
        "For a full verdict, check data that allows every grade.");
  }
}
