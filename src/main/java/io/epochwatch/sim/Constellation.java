package io.epochwatch.sim;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.KeplerEphemeris.Clock;
import io.epochwatch.gnss.KeplerEphemeris.Elements;
import io.epochwatch.gnss.KeplerEphemeris.Harmonics;
import io.epochwatch.gnss.KeplerEphemeris.Message;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.SatelliteState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The simulator's 102 satellites, in Walker constellations like those of GPS, GLONASS, Galileo and
 * BeiDou. It generates their broadcast ephemerides. Each ephemeris continues the previous one
 * exactly, and also serves as the true orbit. Simulated stations can share an instance, but it is
 * not thread-safe.
 */
public final class Constellation {
  private record Walker(
      GnssSystem system,
      int firstNumber,
      int planes,
      int perPlane,
      double axisMeters,
      double inclinationDegrees,
      double issueSeconds,
      double gravity,
      double earthRotation) {}

  private static final double GM = 3.986004418e14;
  private static final double EARTH_ROTATION = Orbits.EARTH_ROTATION;
  private static final double NODE_RATE = -8e-9;
  private static final List<Walker> PATTERNS =
      List.of(
          new Walker(GnssSystem.GPS, 1, 6, 5, 26_560e3, 55, 7200, 3.986005e14, EARTH_ROTATION),
          new Walker(GnssSystem.GLONASS, 1, 3, 8, 25_508e3, 64.8, 1800, GM, EARTH_ROTATION),
          new Walker(GnssSystem.GALILEO, 21, 3, 8, 29_600e3, 56, 1800, GM, EARTH_ROTATION),
          new Walker(GnssSystem.BEIDOU, 19, 3, 8, 27_906e3, 55, 3600, GM, 7.292115e-5));

  private final GpsTime origin;
  private final List<Satellite> satellites = new ArrayList<>();
  private final Map<Satellite, Walker> patterns = new HashMap<>();
  private final Map<Satellite, List<Ephemeris>> issues = new HashMap<>();

  /** Creates the satellites, with orbits from the GPS midnight before {@code start}. */
  public Constellation(GpsTime start) {
    origin = new GpsTime(start.nanos() - start.nanos() % GpsTime.NANOS_PER_DAY);
    for (Walker pattern : PATTERNS) {
      for (int i = 0; i < pattern.planes * pattern.perPlane; i++) {
        Satellite satellite = Satellite.of(pattern.system, pattern.firstNumber + i);
        satellites.add(satellite);
        patterns.put(satellite, pattern);
      }
    }
  }

  public List<Satellite> satellites() {
    return Collections.unmodifiableList(satellites);
  }

  /** The GLONASS frequency channel, which antipodal satellites share. */
  public static int channel(Satellite satellite) {
    int i = satellite.number() - 1;
    return satellite.system() == GnssSystem.GLONASS ? i / 8 * 4 + i % 4 - 6 : Signal.NO_CHANNEL;
  }

  /** What the satellite broadcasts at a time. */
  public Ephemeris ephemeris(Satellite satellite, GpsTime time) {
    Walker pattern = Objects.requireNonNull(patterns.get(satellite));
    List<Ephemeris> known = issues.computeIfAbsent(satellite, unused -> new ArrayList<>());
    int index = (int) Math.max(0, time.secondsSince(origin) / pattern.issueSeconds);
    while (known.size() <= index) {
      known.add(issue(pattern, satellite, known));
    }
    return known.get(index);
  }

  private Ephemeris issue(Walker pattern, Satellite satellite, List<Ephemeris> earlier) {
    int index = earlier.size();
    double seconds =
        index * pattern.issueSeconds
            + switch (pattern.system) {
              case GPS -> pattern.issueSeconds;
              case GLONASS -> pattern.issueSeconds / 2 + LeapSeconds.BUILT_IN.at(origin);
              case BEIDOU -> GpsTime.BEIDOU_OFFSET_SECONDS;
              default -> 0;
            };
    GpsTime reference = origin.plusSeconds(seconds);
    if (pattern.system != GnssSystem.GLONASS) {
      return kepler(pattern, satellite, reference, index);
    }
    // The first state comes from a Keplerian orbit. Later ones are propagated with the GLONASS
    // force model.
    Ephemeris from =
        index > 0
            ? earlier.get(index - 1)
            : kepler(pattern, Satellite.of(GnssSystem.GPS, satellite.number()), reference, 0);
    SatelliteState state = Orbits.state(from, reference);
    long moscowSeconds = LeapSeconds.BUILT_IN.toUtc(reference).getEpochSecond() + 3 * 3600;
    return new StateVectorEphemeris(
        satellite,
        reference,
        (int) (moscowSeconds % 86_400 / 900),
        0,
        channel(satellite),
        state.position(),
        state.velocity(),
        Vector3.ZERO,
        state.clockSeconds(),
        0);
  }

  private KeplerEphemeris kepler(Walker pattern, Satellite satellite, GpsTime toe, int index) {
    int i = satellite.number() - pattern.firstNumber;
    int plane = i / pattern.perPlane;
    double seconds = toe.secondsSince(origin);
    double ownOffset = pattern.system == GnssSystem.BEIDOU ? GpsTime.BEIDOU_OFFSET_SECONDS : 0;
    double motion = Math.sqrt(pattern.gravity / Math.pow(pattern.axisMeters, 3));
    double turn = 2 * Math.PI;
    double anomaly =
        turn * (i % pattern.perPlane + (double) plane / pattern.planes) / pattern.perPlane
            + motion * seconds;
    double node =
        turn * plane / pattern.planes
            + 0.5 * pattern.system.ordinal()
            + (NODE_RATE - pattern.earthRotation) * seconds
            + pattern.earthRotation * toe.plusSeconds(-ownOffset).secondOfWeek();
    double drift = (i % 7 - 3) * 0x1p-40;
    int issue = index % (pattern.system == GnssSystem.BEIDOU ? 32 : 240);
    boolean galileo = pattern.system == GnssSystem.GALILEO;
    double delay = (i % 5 - 2) * 0x1p-29;
    return new KeplerEphemeris(
        satellite,
        galileo ? Message.INAV : Message.LEGACY,
        toe,
        issue,
        0,
        2,
        new Clock(
            toe, issue, (i - 12) * 2e-5 + drift * seconds, drift, 0, delay, galileo ? delay : 0),
        new Elements(
            Math.sqrt(pattern.axisMeters),
            0.0005 * (1 + i % 4),
            Math.toRadians(pattern.inclinationDegrees),
            0,
            Math.IEEEremainder(node, turn),
            NODE_RATE,
            0.7,
            Math.IEEEremainder(anomaly, turn),
            0),
        new Harmonics(1e-6, 6e-6, 200, 30, 5e-8, -5e-8));
  }
}
