package io.epochwatch.report;

import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.report.Grade.Criterion;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the {@link Grader} needs to know about one station over one span of time. A
 * report fills it from the engine's counts, and the history from its hourly entries. What a source
 * did not measure is NaN, null or a count of zero, and the grade that needs it is then unknown.
 *
 * @param deliveredEpochs the epochs that came, without those that only repeated earlier values
 * @param dueEpochs the epochs that should have come; NaN if no interval is known
 * @param intervalSeconds the station's latest interval between epochs
 * @param latencySeconds the mean over the epochs that came live
 * @param awaitingOrbitShare of the observations in systems that have orbits, the share that came
 *     before a capture's first ephemerides
 * @param unusableValues the number of values in the input files that could not be used
 * @param partlyMeasured the grades for which a part of the span has no record, as when the monitor
 *     was stopped. They can fail, but cannot pass
 */
public record GradeInput(
    double deliveredEpochs,
    double dueEpochs,
    double intervalSeconds,
    GradeCounts counts,
    double latencySeconds,
    @Nullable PositionEvidence position,
    double awaitingOrbitShare,
    long unusableValues,
    Set<Criterion> partlyMeasured) {}
