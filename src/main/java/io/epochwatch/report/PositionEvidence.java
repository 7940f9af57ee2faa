package io.epochwatch.report;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.measure.metadata.MetadataComparison;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.report.diagnosis.DeclaredPositions;
import org.jspecify.annotations.Nullable;

/**
 * What a check found out about a station's declared position, as input to the {@link Grader}.
 *
 * @param hadFix whether any epoch gave a code position
 * @param verdict the declared position compared with the fixes; null if none was declared
 * @param timeScaleTrials the number of epochs that {@code TimeScaleCheck} solved at other times
 * @param timeScaleError describes the error in the time tags, if the codes fit another time
 * @param lastingProblem the text of a lasting {@code wrong_position} problem. Only the health check
 *     notices that a stream's position alternates, is impossible or is no longer sent
 */
public record PositionEvidence(
    boolean hadFix,
    @Nullable PositionVerdict verdict,
    long timeScaleTrials,
    @Nullable String timeScaleError,
    @Nullable String lastingProblem) {
  /** A problem that lasts for a smaller share of the span is an event, and fails no grade. */
  private static final double LASTING_SHARE = 0.01;

  static PositionEvidence of(StationReport report) {
    DeclaredPositions declared = report.diagnostics().declared();
    double lastingSeconds = LASTING_SHARE * report.tally().last().secondsSince(report.firstTime());
    // A capture that ends during the warm-up has no problems, but its position can still be
    // compared.
    String unexpected =
        new MetadataComparison(report.settings(), report.metadata()).positionFault();
    return new PositionEvidence(
        declared.hadFix(),
        declared.worst(),
        declared.timeScale().trials(),
        declared.timeScale().cause(),
        Episode.of(report).stream()
            .filter(episode -> episode.problem().cause() == Cause.WRONG_POSITION)
            .filter(episode -> episode.span().seconds() >= lastingSeconds)
            .map(episode -> episode.problem().text())
            .findFirst()
            .orElse(unexpected.isEmpty() ? null : unexpected));
  }
}
