package io.epochwatch.sim;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;
import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.SatelliteState;
import io.epochwatch.orbit.Troposphere;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Simulates a GNSS reference station as its {@link Scenario} describes. It produces the station's
 * epochs, ephemerides and metadata one epoch at a time, and records the cycle slips that it
 * inserts, so that tests can compare with them.
 */
public final class SimulatedStation {
  /** The receiver type of every simulated station. */
  public static final String RECEIVER = "EPOCHWATCH SIMULATOR";

  private static final double CUTOFF_DEGREES = 3;

  /**
   * An upper bound on a satellite's elevation rate. A satellite below the cut-off is skipped until
   * it could have risen.
   */
  private static final double DEGREES_PER_SECOND_AT_MOST = 0.012;

  private static final int KEPT_SLIPS = 100_000;

  private final Scenario scenario;
  private final Constellation sky;
  private final SplittableRandom random;
  private final LocalFrame horizon;
  private final Troposphere troposphere;
  private final GaussMarkovProcess clockNoise;
  private final EpochBuilder builder = new EpochBuilder();
  private final Map<Satellite, SatellitePass> passes = new HashMap<>();
  private final Map<Satellite, Ephemeris> broadcast = new TreeMap<>();
  private final long[] belowHorizonUntil = new long[Satellite.COUNT];
  private final Deque<PlantedSlip> slips = new ArrayDeque<>();
  private StationMetadata metadata = StationMetadata.UNKNOWN;
  private Vector3 antenna;
  private Vector3 swing = Vector3.ZERO;
  private double shakenSeconds;
  private int codeMillis;
  private int phaseMillis;
  private long epochIndex;

  /**
   * A station with its own {@link Constellation}. All stations that start on the same day see the
   * same orbits.
   */
  public SimulatedStation(Scenario scenario) {
    this(scenario, new Constellation(scenario.start()));
  }

  public SimulatedStation(Scenario scenario, Constellation sky) {
    this.scenario = scenario;
    this.sky = sky;
    random = new SplittableRandom(scenario.seed()).split();
    antenna = scenario.position();
    horizon = new LocalFrame(antenna);
    troposphere = new Troposphere(horizon.geodetic());
    clockNoise = new GaussMarkovProcess(random, 300, scenario.intervalSeconds());
  }

  /** The records of the next so many seconds. */
  public void run(double seconds, Consumer<StationRecord> out) {
    for (long left = Math.round(seconds / scenario.intervalSeconds()); left > 0; left--) {
      next(out);
    }
  }

  /**
   * Emits any new metadata and ephemerides and then the next epoch, unless a fault drops that
   * epoch.
   */
  public void next(Consumer<StationRecord> out) {
    ActiveEffects conditions = scenario.conditionsOf(epochIndex);
    GpsTime tag = scenario.timeOf(epochIndex);
    double missing = conditions.sum(Effect.MissingEpochs.class, Effect.MissingEpochs::share);
    boolean sent = missing == 0 || random.nextDouble() >= missing;
    moveAntennaAndClock(conditions);
    if (sent) {
      emitMetadataIfChanged(conditions, out);
    }
    double clockMeters = 900 + 3 * clockNoise.next();
    for (Satellite satellite : sky.satellites()) {
      if (epochIndex < belowHorizonUntil[satellite.index()]) {
        continue;
      }
      Ephemeris ephemeris = sky.ephemeris(satellite, tag);
      SatellitePass.Ray ray = ray(ephemeris, tag, clockMeters);
      double degrees = ray.elevationDegrees();
      if (degrees < CUTOFF_DEGREES) {
        passes.remove(satellite);
        broadcast.remove(satellite);
        double seconds = (CUTOFF_DEGREES - degrees) / DEGREES_PER_SECOND_AT_MOST;
        belowHorizonUntil[satellite.index()] =
            epochIndex + (long) (seconds / scenario.intervalSeconds());
        continue;
      }
      SatellitePass pass =
          passes.computeIfAbsent(
              satellite,
              unused ->
                  new SatellitePass(
                      satellite, random.split(), scenario.intervalSeconds(), epochIndex > 0));
      recordSlip(new PlantedSlip(tag, satellite, degrees, pass.observe(ray, conditions, builder)));
      if (sent) {
        pass.delivered();
        if (scenario.sendsEphemerides() && broadcast.put(satellite, ephemeris) != ephemeris) {
          out.accept(ephemeris);
        }
      }
    }
    Epoch epoch = builder.build(tag, Epoch.NO_ARRIVAL);
    epochIndex++;
    if (sent) {
      out.accept(epoch);
    }
  }

  /** The slips planted so far, oldest first; at most the last 100,000. */
  public List<PlantedSlip> slips() {
    return List.copyOf(slips);
  }

  StationMetadata metadata() {
    return metadata;
  }

  /** The ephemerides of the satellites in view. */
  List<Ephemeris> ephemerides() {
    return List.copyOf(broadcast.values());
  }

  private void recordSlip(PlantedSlip slip) {
    if (epochIndex > 0 && !slip.cycles().isEmpty()) {
      slips.add(slip);
    }
    if (slips.size() > KEPT_SLIPS) {
      slips.remove();
    }
  }

  private void moveAntennaAndClock(ActiveEffects conditions) {
    shake(conditions.all(Effect.Shaking.class));
    for (Effect effect : conditions.effects()) {
      if (effect instanceof Effect.AntennaStep step) {
        antenna = antenna.plus(horizon.toEcef(step.meters()));
      } else if (effect instanceof Effect.Motion motion) {
        antenna = antenna.plus(horizon.toEcef(motion.velocity()).times(scenario.intervalSeconds()));
      } else if (effect instanceof Effect.ClockReset reset) {
        codeMillis += reset.code() ? reset.milliseconds() : 0;
        phaseMillis += reset.phase() ? reset.milliseconds() : 0;
      }
    }
  }

  private void shake(List<Effect.Shaking> shakings) {
    antenna = antenna.minus(swing);
    swing = Vector3.ZERO;
    shakenSeconds = shakings.isEmpty() ? 0 : shakenSeconds + scenario.intervalSeconds();
    for (Effect.Shaking shaking : shakings) {
      double share = Math.sin(2 * Math.PI * shakenSeconds / shaking.periodSeconds());
      swing = swing.plus(horizon.toEcef(shaking.amplitudeMeters()).times(share));
    }
    antenna = antenna.plus(swing);
  }

  private void emitMetadataIfChanged(ActiveEffects conditions, Consumer<StationRecord> out) {
    List<Effect.AntennaChange> changes = conditions.all(Effect.AntennaChange.class);
    String type = changes.isEmpty() ? "SIMULATED       NONE" : changes.get(0).type();
    Vector3 declared = scenario.position();
    for (Effect.WrongPosition wrong : conditions.all(Effect.WrongPosition.class)) {
      declared = declared.plus(horizon.toEcef(wrong.meters()));
    }
    if (!type.equals(metadata.antennaType()) || !declared.equals(metadata.position())) {
      String serial = Long.toString(scenario.seed());
      metadata = new StationMetadata(RECEIVER, "1", serial, type, serial, declared, Enu.ZERO);
      out.accept(metadata);
    }
  }

  private SatellitePass.Ray ray(Ephemeris ephemeris, GpsTime tag, double clockMeters) {
    // A clock that is ahead takes its samples early.
    double earlySeconds = clockMeters / SPEED_OF_LIGHT + codeMillis * 1e-3;
    SatelliteState now = Orbits.state(ephemeris, tag);
    double flightSeconds = Orbits.rangeMeters(now.position(), antenna) / SPEED_OF_LIGHT;
    SatelliteState sent = Orbits.state(ephemeris, tag.plusSeconds(-earlySeconds - flightSeconds));
    Vector3 sight = sent.position().minus(antenna);
    double elevation = horizon.elevationRadians(sight);
    double meters =
        Orbits.rangeMeters(sent.position(), antenna)
            + clockMeters
            - sent.clockSeconds() * SPEED_OF_LIGHT
            + SatelliteClockNoise.meters(ephemeris.satellite(), tag)
            + 1.01 * troposphere.delayMeters(Math.max(0, elevation));
    double localDay =
        tag.secondOfDay() / 86_400 + horizon.geodetic().longitudeRadians() / (2 * Math.PI);
    return new SatellitePass.Ray(
        ephemeris,
        Math.toDegrees(horizon.azimuthRadians(sight)),
        Math.toDegrees(elevation),
        meters + codeMillis * LIGHT_MILLISECOND,
        meters + phaseMillis * LIGHT_MILLISECOND,
        sent.velocity().dot(sight) / sight.length(),
        2.5 + 1.5 * Math.cos(2 * Math.PI * (localDay - 14.0 / 24)));
  }
}
