package io.epochwatch.sim;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.orbit.GroupDelay;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * Simulates a receiver's observations of one satellite from rise to set. To the geometry in a
 * {@link Ray} it adds tropospheric noise, ionosphere, multipath, receiver noise, ambiguities and
 * any scripted slips. It produces code, phase, Doppler and C/N0 for each signal.
 * docs/reference/simulator.md gives the sizes of these terms.
 */
final class SatellitePass {
  /**
   * What all signals of the satellite share at one epoch.
   *
   * @param codeMeters range, clocks and troposphere as the code shows them
   * @param verticalIonosphereMeters on L1
   */
  record Ray(
      Ephemeris ephemeris,
      double azimuthDegrees,
      double elevationDegrees,
      double codeMeters,
      double phaseMeters,
      double metersPerSecond,
      double verticalIonosphereMeters) {}

  private static final Map<GnssSystem, String> SIGNALS =
      Map.of(
          GnssSystem.GPS, "1C 2L 2W 5Q",
          GnssSystem.GLONASS, "1C 2C",
          GnssSystem.GALILEO, "1C 5Q 7Q",
          GnssSystem.BEIDOU, "2I 5P 6I");

  /** The Earth's radius over that of the ionosphere's shell. */
  private static final double SHELL = 6371.0 / (6371 + 350);

  private static final int MAX_SLIP_CYCLES = 5;

  private static final double L1_METERS_PER_TECU = 0.162;
  private static final double ROTI_STEP_SECONDS = 30;

  private final Satellite satellite;
  private final double intervalSeconds;
  private final SplittableRandom random;
  private final List<Channel> channels = new ArrayList<>();
  private final GaussMarkovProcess troposphereNoise;
  private final GaussMarkovProcess ionosphereNoise;
  private final double waveRadiansPerEpoch;
  private double waveRadians;
  private double clockErrorMeters;
  private double turbulenceMeters;
  private double flareMeters;

  /** The tracking of one signal. */
  private final class Channel {
    final Signal signal;
    final double hertz;
    final double zenithDbHz;
    final GaussMarkovProcess codeMultipath;
    final GaussMarkovProcess phaseMultipath;
    double ambiguityCycles = random.nextInt(-50, 50);
    double pendingCycles;
    boolean lostLock;
    boolean hidden;

    Channel(Signal signal, double intervalSeconds, boolean lostLock) {
      this.signal = signal;
      this.lostLock = lostLock;
      hertz = signal.frequencyHz(Constellation.channel(satellite));
      zenithDbHz = (signal.attribute() == 'W' ? 45 : 49) + 0.4 * (satellite.number() % 5);
      codeMultipath = new GaussMarkovProcess(random, 40, intervalSeconds);
      phaseMultipath = new GaussMarkovProcess(random, 120, intervalSeconds);
    }
  }

  /**
   * @param risen false for a satellite that was tracked before the data begins
   */
  SatellitePass(
      Satellite satellite, SplittableRandom random, double intervalSeconds, boolean risen) {
    this.satellite = satellite;
    this.intervalSeconds = intervalSeconds;
    this.random = random;
    for (String code : SIGNALS.getOrDefault(satellite.system(), "").split(" ", -1)) {
      channels.add(new Channel(Signal.of(satellite.system(), code), intervalSeconds, risen));
    }
    troposphereNoise = new GaussMarkovProcess(random, 3600, intervalSeconds);
    ionosphereNoise = new GaussMarkovProcess(random, 1800, intervalSeconds);
    waveRadiansPerEpoch = 2 * Math.PI * intervalSeconds / random.nextDouble(900, 2400);
    waveRadians = random.nextDouble(2 * Math.PI);
  }

  /** Adds the satellite's signals to an epoch, and returns the slips that were planted in it. */
  Map<Signal, Double> observe(Ray ray, ActiveEffects conditions, EpochBuilder epoch) {
    double degrees = ray.elevationDegrees;
    Disturbance disturbance = Disturbance.of(conditions, satellite, ray, intervalSeconds);
    applyFaults(conditions, conditions.slipChance(degrees) + disturbance.slipChance());
    double allBandsMeters = clockErrorMeters + 0.002 * troposphereNoise.next();
    double ionosphereMeters = slantIonosphereMeters(ray, conditions) + turbulenceMeters(conditions);
    double lowElevationFactor = Math.exp(-degrees / 15);
    double multipathMeters =
        (0.13 + 0.5 * lowElevationFactor)
            * conditions.multipathFactor()
            * disturbance.multipathFactor();
    Map<Signal, Double> slips = new TreeMap<>();
    epoch.channel(satellite, Constellation.channel(satellite));
    for (Channel channel : channels) {
      channel.hidden =
          conditions.hides(satellite, channel.signal, ray) || disturbance.breaksLock(random);
      if (channel.hidden) {
        channel.ambiguityCycles = random.nextInt(-50, 50);
        channel.pendingCycles = 0;
        channel.lostLock = true;
        continue;
      }
      if (channel.pendingCycles != 0 && !channel.lostLock) {
        slips.put(channel.signal, channel.pendingCycles);
      }
      channel.ambiguityCycles += channel.pendingCycles;
      channel.pendingCycles = 0;
      double lossDecibels =
          conditions.interferenceDecibels(channel.hertz) + disturbance.lossDecibels();
      double noise =
          (1 + 4 * lowElevationFactor) * (lossDecibels == 0 ? 1 : Math.pow(10, lossDecibels / 20));
      double ratio = Physics.L1_HZ / channel.hertz;
      double delayMeters = ratio * ratio * ionosphereMeters;
      double wavelength = Physics.SPEED_OF_LIGHT / channel.hertz;
      double reflection = channel.phaseMultipath.next();
      double codeReflection = channel.codeMultipath.next();
      double code =
          ray.codeMeters
              + allBandsMeters
              + delayMeters
              + GroupDelay.meters(ray.ephemeris, channel.signal)
              + multipathMeters * codeReflection
              + 0.04 * noise * random.nextGaussian();
      double phase =
          ray.phaseMeters
              + allBandsMeters
              - delayMeters
              + 0.012 * multipathMeters * reflection
              + 0.0006 * noise * random.nextGaussian();
      double cn0 =
          channel.zenithDbHz
              - 15 * Math.exp(-degrees / 25)
              - lossDecibels
              + (0.2 + lowElevationFactor) * reflection
              + disturbance.fadingDecibels() * codeReflection
              + 0.15 * noise * random.nextGaussian();
      epoch.add(
          satellite,
          channel.signal,
          code,
          phase / wavelength + channel.ambiguityCycles,
          -(ray.metersPerSecond + 0.005 * noise * random.nextGaussian()) / wavelength,
          cn0,
          channel.lostLock ? Epoch.LOSS_OF_LOCK : 0);
    }
    for (Effect.PhaseJump jump : conditions.all(Effect.PhaseJump.class)) {
      if (jump.satellite() == satellite && jump.flagged() && jump.cycles() != 0) {
        slips.put(jump.signal(), jump.cycles());
      }
    }
    return slips;
  }

  /**
   * Clears the loss-of-lock flags after an epoch was sent. If an epoch is not sent, its flags carry
   * over to the next.
   */
  void delivered() {
    for (Channel channel : channels) {
      channel.lostLock = channel.hidden;
    }
  }

  private void applyFaults(ActiveEffects conditions, double chance) {
    for (Effect.SatelliteClockJump jump : conditions.all(Effect.SatelliteClockJump.class)) {
      clockErrorMeters += jump.satellite() == satellite ? jump.meters() : 0;
    }
    for (Effect.SatelliteClockDrift drift : conditions.all(Effect.SatelliteClockDrift.class)) {
      clockErrorMeters +=
          drift.satellite() == satellite ? drift.metersPerSecond() * intervalSeconds : 0;
    }
    boolean slipping = chance > 0 && random.nextDouble() < chance;
    Channel certain = slipping ? channels.get(random.nextInt(channels.size())) : null;
    for (Channel channel : channels) {
      if (channel == certain || (slipping && random.nextBoolean())) {
        channel.pendingCycles +=
            random.nextInt(1, MAX_SLIP_CYCLES + 1) * (random.nextBoolean() ? 1 : -1);
      }
      for (Effect.PhaseJump jump : conditions.all(Effect.PhaseJump.class)) {
        if (jump.satellite() == satellite && jump.signal() == channel.signal) {
          channel.pendingCycles += jump.cycles();
          channel.lostLock |= jump.flagged();
        }
      }
    }
  }

  /** A random walk of the delay on L1, whose steps over 30 s give the ROTI. */
  private double turbulenceMeters(ActiveEffects conditions) {
    double roti = conditions.rotiTecuPerMinute();
    if (roti > 0) {
      double stepMeters = roti * L1_METERS_PER_TECU * ROTI_STEP_SECONDS / 60;
      turbulenceMeters +=
          stepMeters * Math.sqrt(intervalSeconds / ROTI_STEP_SECONDS) * random.nextGaussian();
    }
    return turbulenceMeters;
  }

  /** A thin shell, with a travelling wave and small irregularities on it. */
  private double slantIonosphereMeters(Ray ray, ActiveEffects conditions) {
    double grazing = SHELL * Math.cos(Math.toRadians(ray.elevationDegrees));
    waveRadians += waveRadiansPerEpoch;
    flareMeters +=
        conditions.sum(Effect.Flare.class, Effect.Flare::tecuPerMinute)
            * L1_METERS_PER_TECU
            * intervalSeconds
            / 60;
    double vertical =
        ray.verticalIonosphereMeters
            + flareMeters
            + 0.04 * Math.sin(waveRadians)
            + 0.01 * ionosphereNoise.next();
    return vertical / Math.sqrt(1 - grazing * grazing);
  }
}
