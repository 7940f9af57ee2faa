/**
 * Detects cycle slips in time-differenced carrier phase (TDCP) and estimates their size in cycles.
 * Start reading at {@link io.epochwatch.qc.measure.slip.SlipDetector}, which gives the observation
 * equation. The method as a whole is described in {@code docs/methods/slips.md}.
 *
 * <p>The classes share these terms:
 *
 * <ul>
 *   <li>A <i>step</i> is the change of one satellite's observations between two epochs.
 *   <li><i>g</i> is the error of the predicted range change, and <i>I</i> that of the predicted
 *       change of the ionospheric delay on L1, both in metres.
 *   <li><i>μ</i> = (f1 / f)² scales the ionospheric delay from L1 to a signal of frequency f.
 *   <li>An <i>arc</i> is a run of phases with one ambiguity, once slips of known size are removed.
 *   <li>Variances are in m² unless their name or comment gives another unit.
 * </ul>
 *
 * <p>Most thresholds were chosen by planting slips in real data. Run {@code SlipTrialTest} and
 * {@code PlantedSlipsTest} after changing one.
 */
@NullMarked
package io.epochwatch.qc.measure.slip;

import org.jspecify.annotations.NullMarked;
