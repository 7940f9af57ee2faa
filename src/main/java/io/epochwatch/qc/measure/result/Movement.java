package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.Enu;

/**
 * A movement of the antenna that the phases show, as far as it has got.
 *
 * @param offset from where it began
 * @param errorMeters how far off that may be
 * @param farthestMeters the longest that the offset has been, since an earthquake comes back
 * @param seconds that it has taken
 * @param satellites how many agreed on it at first
 * @param ended true at the one epoch at which the antenna is known to stand again, or is lost
 */
public record Movement(
    Enu offset,
    double errorMeters,
    double farthestMeters,
    double seconds,
    int satellites,
    boolean ended) {}
