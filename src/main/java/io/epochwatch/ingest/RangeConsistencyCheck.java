package io.epochwatch.ingest;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Median;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.CodeChoice;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.PointPositioning;
import io.epochwatch.orbit.PointSolution;
import io.epochwatch.orbit.Pseudorange;
import io.epochwatch.orbit.SatelliteState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tests ephemerides against one epoch's pseudoranges, like receiver autonomous integrity monitoring
 * (RAIM). It solves for the receiver's position, and accepts a satellite that the solution did not
 * exclude and for which {@code |residual - median(residuals)| < 150 m}. The residual is the
 * pseudorange minus the geometric range, so the median estimates the receiver clock. {@link
 * EphemerisPoolClient} uses the test to validate candidates.
 *
 * @param position the solved position of the receiver
 * @param fitting the satellites whose ephemerides agree with the pseudoranges
 */
record RangeConsistencyCheck(Vector3 position, Set<Satellite> fitting) {
  /**
   * The largest difference from the common receiver clock, with room for the atmosphere and for
   * inter-system biases. The solution alone cannot test a system's only satellite, because that
   * system's clock term absorbs any error.
   */
  private static final double MAX_RESIDUAL_METERS = 150;

  /** Runs the test. Returns null if the pseudoranges give no consistent position. */
  static @Nullable RangeConsistencyCheck of(
      Epoch epoch, Function<Satellite, @Nullable Ephemeris> orbits) {
    List<Pseudorange> ranges = new ArrayList<>();
    for (GnssSystem system : GnssSystem.ALL) {
      addRanges(epoch, system, orbits, ranges);
    }
    PointSolution solution = PointPositioning.solve(epoch.time(), ranges, null);
    if (solution == null) {
      return null;
    }
    Vector3 position = solution.position();
    double[] offsets = ranges.stream().mapToDouble(range -> offset(range, position)).toArray();
    double clockMeters = Median.upper(offsets);
    return new RangeConsistencyCheck(
        position,
        ranges.stream()
            .filter(range -> Math.abs(offset(range, position) - clockMeters) < MAX_RESIDUAL_METERS)
            .map(Pseudorange::satellite)
            .filter(satellite -> !solution.excluded().contains(satellite))
            .collect(Collectors.toUnmodifiableSet()));
  }

  private static double offset(Pseudorange range, Vector3 position) {
    return range.meters() - Orbits.rangeMeters(range.sentFrom(), position);
  }

  private static void addRanges(
      Epoch epoch,
      GnssSystem system,
      Function<Satellite, @Nullable Ephemeris> orbits,
      List<Pseudorange> ranges) {
    int[] bands = new int[epoch.satelliteCount()];
    Arrays.setAll(
        bands,
        slot -> epoch.satellite(slot).system() == system ? CodeChoice.bands(epoch, slot) : 0);
    CodeChoice choice = CodeChoice.best(system, bands);
    for (int slot = 0; choice != null && slot < bands.length; slot++) {
      Ephemeris ephemeris = choice.serves(bands[slot]) ? orbits.apply(epoch.satellite(slot)) : null;
      if (ephemeris != null) {
        double codeMeters = choice.codeMeters(epoch, slot, ephemeris);
        GpsTime sent = epoch.time().plusSeconds(-codeMeters / Physics.SPEED_OF_LIGHT);
        double clockSeconds = Orbits.state(ephemeris, sent).clockSeconds();
        SatelliteState state = Orbits.state(ephemeris, sent.plusSeconds(-clockSeconds));
        ranges.add(
            new Pseudorange(
                ephemeris.satellite(),
                state.position(),
                Vector3.ZERO,
                codeMeters + clockSeconds * Physics.SPEED_OF_LIGHT,
                choice.ionosphereFactor(epoch, slot),
                false,
                choice.biasSigmaMeters(ephemeris)));
      }
    }
  }
}
