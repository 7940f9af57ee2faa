package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Dop;
import io.epochwatch.orbit.PointSolution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A single point position of the antenna, computed from the codes of one epoch.
 *
 * @param system the one system that was used, or null for all systems together
 * @param clockMeters how far the receiver's clock is ahead of the first system's time
 * @param sigmaMeters the estimated standard deviation of the position, in three dimensions
 * @param ionosphereMeters the modelled zenith delay in the codes; zero if all are ionosphere-free
 * @param used the number of satellites in the solution
 * @param excluded the satellites that were rejected as outliers
 */
public record Fix(
    GpsTime time,
    @Nullable GnssSystem system,
    Vector3 position,
    double clockMeters,
    Dop dop,
    double sigmaMeters,
    double ionosphereMeters,
    int used,
    List<Satellite> excluded) {

  public static Fix of(GpsTime time, @Nullable GnssSystem system, PointSolution s) {
    return new Fix(
        time,
        system,
        s.position(),
        s.clockMeters(),
        s.dop(),
        s.sigmaMeters(),
        s.ionosphereMeters(),
        s.used(),
        s.excluded());
  }

  public boolean isAllSystems() {
    return system == null;
  }
}
