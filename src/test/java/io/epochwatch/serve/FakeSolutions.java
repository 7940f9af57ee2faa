package io.epochwatch.serve;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.kafka.coordinates.SeriesRecords;
import io.epochwatch.network.baseline.CoordinateJson;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.Outcome;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.serve.network.Network;
import java.time.Instant;
import java.util.List;

/** Makes solutions for the coordinates of a station, and publishes them as the stage would. */
public final class FakeSolutions {
  private FakeSolutions() {}

  /** The antenna is at 52° N, 4.5° E and 75 m, and 0.5 m above its marker. */
  public static CoordinateSolution of(String station, Instant time, Outcome outcome, Enu offset) {
    Vector3 antenna = Geodetic.ofDegrees(52, 4.5, 75).toEcef();
    Vector3 marker = Geodetic.ofDegrees(52, 4.5, 74.5).toEcef();
    CoordinateSolution.Measured measured =
        new CoordinateSolution.Measured(
            marker,
            antenna,
            offset,
            new Enu(0.002, 0.003, 0.007),
            new Enu(0.026, 0.029, 0.061),
            24,
            List.of("NORTH", "SOUTH"),
            List.of("NORTH", "SOUTH"),
            true);
    return new CoordinateSolution(
        station,
        LeapSeconds.BUILT_IN.toGps(time),
        time,
        DataOrigin.LIVE,
        outcome,
        AntennaSetup.Source.BROADCAST,
        offset == null ? null : measured,
        List.of());
  }

  public static void publish(Network network, CoordinateSolution solution) {
    SeriesRecords.of(solution.station(), SeriesPoint.of(solution), CoordinateJson.toBytes(solution))
        .forEach((key, value) -> network.coordinates().take(key, value, network.nowMillis()));
  }

  /** A solution of this moment that passes, or fails by 44 cm in height. */
  public static void publish(Network network, String station, boolean passes) {
    Instant now = Instant.ofEpochMilli(network.nowMillis());
    Outcome outcome = passes ? Outcome.AGREES : Outcome.DISAGREES;
    publish(network, of(station, now, outcome, new Enu(0.001, -0.002, passes ? 0.003 : 0.44)));
  }
}
