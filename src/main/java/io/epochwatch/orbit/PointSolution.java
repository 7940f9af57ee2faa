package io.epochwatch.orbit;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import java.util.List;

/**
 * The result of {@link PointPositioning}: a receiver's ECEF position from one epoch's codes.
 *
 * @param clockMeters how far the receiver's clock is ahead of the first system's time
 * @param sigmaMeters the estimated standard deviation of the position, in three dimensions
 * @param ionosphereMeters the modelled zenith delay in the codes, as their weighted mean; zero if
 *     all are ionosphere-free
 * @param used the number of satellites in the solution
 * @param excluded the satellites that were rejected as outliers
 */
public record PointSolution(
    Vector3 position,
    double clockMeters,
    Dop dop,
    double sigmaMeters,
    double ionosphereMeters,
    int used,
    List<Satellite> excluded) {}
