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
 * The antenna's position by one epoch's codes.
 *
 * @param system null for the fix of all systems together
 * @param clockMeters how far the receiver's clock is ahead, by the first system used
 * @param sigmaMeters the expected error of the position, in three dimensions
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
        s.used(),
        s.excluded());
  }

  public boolean isAllSystems() {
    return system == null;
  }
}
