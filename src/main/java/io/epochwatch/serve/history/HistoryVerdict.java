package io.epochwatch.serve.history;

import io.epochwatch.advice.Advice;
import io.epochwatch.advice.Runbook;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.network.baseline.CoordinateText;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.report.Grade;
import io.epochwatch.report.Grade.Outcome;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A station's overall verdict for a span of its history, with what decided it.
 *
 * <p>It fails if a grade fails, or if the station had a problem that gives its users wrong
 * positions or none. The grades cannot show those, since a moved antenna still delivers good
 * signals.
 *
 * @param reason whole sentences
 * @param failures the sentences of the reason one by one, if the station fails
 */
public record HistoryVerdict(Outcome outcome, String reason, List<Failure> failures) {
  /**
   * One reason for which a station fails. Its components are published in the API.
   *
   * @param name the grade as {@code --fail-on} takes it, or the cause of the problem
   * @param advice null for a problem, which may be over, and has its own advice while it lasts
   */
  public record Failure(String name, String text, @Nullable Advice advice) {
    static Failure ofGrade(String name, String text) {
      return new Failure(name, text, Runbook.ofFailedGrade(name));
    }
  }

  private static final List<Map.Entry<Cause, String>> FAILING_CAUSES =
      List.of(
          Map.entry(Cause.POSITION_SHIFT, "The antenna was out of place"),
          Map.entry(Cause.WRONG_POSITION, "The station's position was wrong"),
          Map.entry(Cause.UNUSABLE_STREAM, "Rovers could not use the stream"),
          Map.entry(Cause.MIXED_SOURCES, "Two sources shared the stream"));

  /** {@code grades} are those that apply to the station. */
  static HistoryVerdict of(List<Grade> grades, HistoryTotals totals) {
    List<Failure> failures = new ArrayList<>();
    for (Map.Entry<Cause, String> cause : FAILING_CAUSES) {
      double seconds = totals.causeSeconds().getOrDefault(cause.getKey().key(), 0.0);
      if (seconds > 0) {
        String text = cause.getValue() + " for " + duration(seconds) + ".";
        failures.add(new Failure(cause.getKey().key(), text, null));
      }
    }
    for (Grade grade : grades) {
      if (grade.failed()) {
        String text =
            title(grade)
                + " is "
                + grade.measuredText()
                + ", but must be "
                + grade.limitText()
                + ".";
        failures.add(Failure.ofGrade(grade.criterion().name().toLowerCase(Locale.ROOT), text));
      }
    }
    // Many stations have no neighbour, so unknown coordinates do not keep a station from passing.
    CoordinateGrade coordinates = totals.coordinates();
    if (coordinates.verdict() == Verdict.FAIL) {
      String text =
          "The coordinates were "
              + CoordinateText.length(coordinates.offsetMeters())
              + " from where the neighbours measure them.";
      failures.add(Failure.ofGrade("coordinates", text));
    }
    if (!failures.isEmpty()) {
      return new HistoryVerdict(
          Outcome.FAIL,
          failures.stream().map(Failure::text).collect(Collectors.joining(" ")),
          failures);
    }
    if (!grades.stream().allMatch(Grade::isKnown)) {
      return new HistoryVerdict(
          Outcome.UNKNOWN, whyUnknown(grades, totals.watchedPercent()), List.of());
    }
    double degradedSeconds = totals.seconds(HealthState.DEGRADED);
    return new HistoryVerdict(
        Outcome.PASS,
        degradedSeconds > 0
            ? "Every grade passes, though the station was degraded for "
                + duration(degradedSeconds)
                + "."
            : "Every grade passes.",
        List.of());
  }

  private static String whyUnknown(List<Grade> grades, double watchedPercent) {
    if (watchedPercent < 100 * HistoryTotals.SHARE_TO_PASS) {
      return "%s %% of the span was watched, and a pass needs %s %%."
          .formatted(
              Text.brief(Math.floor(watchedPercent)),
              Text.brief(100 * HistoryTotals.SHARE_TO_PASS));
    }
    return grades.stream()
        .filter(grade -> !grade.isKnown())
        .map(grade -> title(grade) + " is unknown: " + grade.basis() + ".")
        .collect(Collectors.joining(" "));
  }

  private static String title(Grade grade) {
    return switch (grade.criterion()) {
      case EPOCHS -> "Availability";
      case SLIPS -> "The slip rate";
      default -> grade.criterion().title();
    };
  }

  private static String duration(double seconds) {
    return Text.duration(Math.ceil(seconds));
  }

  /** {@code pass}, {@code fail} or {@code unknown}. */
  public String key() {
    return outcome.name().toLowerCase(Locale.ROOT);
  }
}
