package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.Enu;

/**
 * The current state of an antenna movement that was detected in the carrier phases. The health
 * checks use it to raise the position alarm while the antenna is still moving.
 *
 * @param offset the displacement since the movement began
 * @param errorMeters three standard deviations of that displacement
 * @param farthestMeters the largest displacement so far; in an earthquake the antenna comes back
 * @param seconds how long the antenna has been moving
 * @param satellites how many satellites agreed with the movement when it was confirmed
 * @param ended true at the one epoch at which the antenna is found still again, or tracking is lost
 */
public record Movement(
    Enu offset,
    double errorMeters,
    double farthestMeters,
    double seconds,
    int satellites,
    boolean ended) {}
