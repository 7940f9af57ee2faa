package io.epochwatch.orbit;

import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.KeplerEphemeris.Clock;
import io.epochwatch.gnss.KeplerEphemeris.Elements;
import io.epochwatch.gnss.KeplerEphemeris.Harmonics;
import io.epochwatch.gnss.KeplerEphemeris.Message;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.Vector3;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Made-up ephemerides, and the codes that a receiver would measure from them. */
public final class SampleOrbits {
  public static final GpsTime NOON = GpsTime.parse("2024-01-03T12:00:00");
  public static final Vector3 PLACE = Geodetic.ofDegrees(48, 11, 500).toEcef();
  public static final double RECEIVER_CLOCK_SECONDS = 4e-4;

  private static final double GROUP_DELAY_SECONDS = -9e-9;
  private static final List<Signal> SIGNALS =
      List.of(Signal.of(GnssSystem.GPS, "1C"), Signal.of(GnssSystem.GPS, "2W"));

  private SampleOrbits() {}

  public static KeplerEphemeris kepler(String satellite, GpsTime toe) {
    return kepler(satellite, toe, Message.LEGACY, 0);
  }

  public static KeplerEphemeris kepler(String name, GpsTime toe, Message message, int health) {
    Satellite satellite = Satellite.parse(name);
    double rootAxis =
        switch (satellite.system()) {
          case GPS -> 5153.7;
          case GALILEO -> 5440.6;
          default -> 6493.4;
        };
    int n = satellite.number();
    double anomaly =
        Math.IEEEremainder(0.174 * n + 1.4586e-4 * toe.secondsSince(NOON), 2 * Math.PI);
    return new KeplerEphemeris(
        satellite,
        message,
        toe,
        1,
        health,
        2,
        new Clock(toe, 1, 2e-5 * (n - 16), 1e-12, 0, GROUP_DELAY_SECONDS, -7e-9),
        new Elements(rootAxis, 0.01, 0.96, 1e-10, n % 6 * 1.047, -8e-9, 1, anomaly, 4e-9),
        new Harmonics(2e-6, 8e-6, 250, 40, 1e-7, -1e-7));
  }

  public static List<KeplerEphemeris> gps() {
    return IntStream.rangeClosed(1, 36)
        .mapToObj(n -> kepler(Satellite.of(GnssSystem.GPS, n).toString(), NOON))
        .toList();
  }

  /** L1 and L2 codes of the GPS satellites above 5°, through 4 m of ionosphere. */
  public static Epoch observe(GpsTime tag, Vector3 receiver, ToDoubleFunction<Satellite> error) {
    LocalFrame horizon = new LocalFrame(receiver);
    Troposphere troposphere = new Troposphere(horizon.geodetic());
    EpochBuilder epoch = new EpochBuilder();
    GpsTime received = tag.plusSeconds(-RECEIVER_CLOCK_SECONDS);
    for (Ephemeris ephemeris : gps()) {
      SatelliteState sent = seenFrom(receiver, ephemeris, received);
      Vector3 path = sent.position().minus(receiver);
      double elevation = horizon.elevationRadians(path);
      if (elevation < Math.toRadians(5)) {
        continue;
      }
      double meters =
          path.length()
              + troposphere.delayMeters(elevation)
              + (RECEIVER_CLOCK_SECONDS - sent.clockSeconds()) * SPEED_OF_LIGHT
              + error.applyAsDouble(ephemeris.satellite());
      for (Signal signal : SIGNALS) {
        double gamma = Math.pow(Physics.L1_HZ / signal.frequencyHz(0), 2);
        double code = meters + gamma * (4 + GROUP_DELAY_SECONDS * SPEED_OF_LIGHT);
        epoch.add(ephemeris.satellite(), signal, code, Double.NaN, Double.NaN, 45, 0);
      }
    }
    return epoch.build(tag, Epoch.NO_ARRIVAL);
  }

  /** The state at sending in the frame of reception, by iterating the time of flight. */
  public static SatelliteState seenFrom(Vector3 receiver, Ephemeris ephemeris, GpsTime received) {
    SatelliteState state = Orbits.state(ephemeris, received);
    for (int pass = 0; pass < 3; pass++) {
      double flight = state.position().minus(receiver).length() / SPEED_OF_LIGHT;
      SatelliteState sent = Orbits.state(ephemeris, received.plusSeconds(-flight));
      Vector3 p = sent.position();
      double sin = Math.sin(Orbits.EARTH_ROTATION * flight);
      double cos = Math.cos(Orbits.EARTH_ROTATION * flight);
      Vector3 turned = new Vector3(cos * p.x() + sin * p.y(), cos * p.y() - sin * p.x(), p.z());
      state = new SatelliteState(turned, sent.velocity(), sent.clockSeconds());
    }
    return state;
  }
}
