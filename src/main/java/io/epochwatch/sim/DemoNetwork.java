package io.epochwatch.sim;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.sim.Effect.AntennaChange;
import io.epochwatch.sim.Effect.AntennaStep;
import io.epochwatch.sim.Effect.ClockReset;
import io.epochwatch.sim.Effect.Delay;
import io.epochwatch.sim.Effect.Interference;
import io.epochwatch.sim.Effect.MissingEpochs;
import io.epochwatch.sim.Effect.Motion;
import io.epochwatch.sim.Effect.RandomSlips;
import io.epochwatch.sim.Effect.Reflections;
import io.epochwatch.sim.Effect.SatelliteClockDrift;
import io.epochwatch.sim.Effect.SatelliteClockJump;
import io.epochwatch.sim.Effect.Scintillation;
import io.epochwatch.sim.Effect.SystemLost;
import io.epochwatch.sim.Effect.WrongPosition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Defines the eighteen simulated European stations of {@code epochwatch demo}, and their scripted
 * faults, which repeat every hour. Four stations are close together and share their faults, to
 * demonstrate regional incidents. One of them has a wrong antenna height, which the other three
 * reveal.
 */
public final class DemoNetwork {
  private static final double HOUR = 3600;

  /** A demo station, with a description of its faults for the user. */
  public record Member(String name, String script, Scenario scenario) {}

  /** The centre of the four neighbouring stations. */
  private static final Geodetic CENTRE = Geodetic.ofDegrees(52, 4.8, 0);

  private final GpsTime start;
  private final Satellite failing;
  private final List<Member> members = new ArrayList<>();

  private DemoNetwork(GpsTime start) {
    this.start = start;
    failing = highestGpsSatellite(start);
    add("OSLO", 59.9, 10.7, "healthy");
    add("PARIS", 48.9, 2.3, "healthy");
    add("RIGA", 56.9, 24.1, "healthy");
    members.add(
        new Member(
            "SIM-BERN",
            "healthy; sends no ephemerides, and gets its neighbours'",
            station(46.9, 7.4).withoutEphemerides()));
    add("DUBLIN", 53.3, -6.3, "silent from 0:40 to 1:25", Fault.outage(40, 85));
    add(
        "ROME",
        41.9,
        12.5,
        "L1 jammed by 8 dB from 1:40 to 5:00",
        new Fault(100, 300, Interference.onL1(8)));
    add(
        "MADRID",
        40.4,
        -3.7,
        "burst of slips from 1:50 to 3:50",
        new Fault(110, 230, new RandomSlips(0.08)));
    add(
        "WARSAW",
        52.2,
        21.0,
        "Galileo lost from 2:00 to 6:00",
        new Fault(120, 360, new SystemLost(GnssSystem.GALILEO)));
    add(
        "ATHENS",
        38.0,
        23.7,
        "6 s late from 1:10 to 3:10; drops epochs from 7:00 to 10:00",
        new Fault(70, 190, new Delay(6)),
        new Fault(420, 600, new MissingEpochs(0.3)));
    add(
        "VIENNA",
        48.2,
        16.4,
        "resets its clock at 0:20 and 0:50",
        Fault.at(20, new ClockReset(1, true, true)),
        Fault.at(50, new ClockReset(-1, true, true)));
    add(
        "LISBON",
        38.7,
        -9.1,
        "antenna knocked by 15 cm at 2:30; another antenna from 15:00 to 30:00",
        Fault.at(150, new AntennaStep(new Enu(0.12, -0.09, 0))),
        new Fault(900, 1800, new AntennaChange("SIMULATED-B     NONE")),
        Fault.at(1800, new AntennaStep(new Enu(-0.12, 0.09, 0))));
    add(
        "HELSINKI",
        60.2,
        24.9,
        "multipath tripled from 25:00 to 45:00",
        new Fault(1500, 2700, new Reflections(3)));
    add(
        "BERGEN",
        60.4,
        5.3,
        "antenna slides by 60 cm from 3:30 to 4:30, and back from 30:00",
        new Fault(210, 270, new Motion(new Enu(0.008, 0.006, 0))),
        new Fault(1800, 1860, new Motion(new Enu(-0.008, -0.006, 0))));
    members.add(
        new Member(
            "SIM-GRAZ",
            "healthy, though it is a low-cost receiver among trees",
            station(47.1, 15.4).obstructed()));
    addNeighbour("DELFT", 52.0, 4.4, "");
    addNeighbour("LEIDEN", 52.2, 4.5, "");
    addNeighbour("UTRECHT", 52.1, 5.1, "");
    addNeighbour(
        "BREDA",
        51.6,
        4.8,
        "; its position leaves out its mast of 2 m",
        new Fault(0, HOUR, new WrongPosition(new Enu(0, 0, -2))));
  }

  public static List<Member> members(GpsTime start) {
    return List.copyOf(new DemoNetwork(start).members);
  }

  /** A description of the fault that affects all stations. */
  public static String sharedScript(GpsTime start) {
    return highestGpsSatellite(start) + "'s clock runs away from 1:00 to 2:00";
  }

  /** The scenarios by the names of their stations. */
  public static Map<String, Scenario> scenarios(GpsTime start) {
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    members(start).forEach(member -> scenarios.put(member.name, member.scenario));
    return scenarios;
  }

  private void add(String town, double latitude, double longitude, String script, Fault... faults) {
    members.add(new Member("SIM-" + town, script, station(latitude, longitude).with(faults)));
  }

  private void addNeighbour(
      String town, double latitude, double longitude, String ownScript, Fault... ownFaults) {
    members.add(
        new Member(
            "SIM-" + town,
            "with its neighbours: L1 jammed from 3:00 to 6:00, a storm from 15:00 to 25:00"
                + ownScript,
            station(latitude, longitude)
                .with(
                    new Fault(180, 360, Interference.onL1(9)),
                    new Fault(900, 1500, new Scintillation(2)))
                .with(ownFaults)));
  }

  private static Satellite highestGpsSatellite(GpsTime time) {
    Constellation sky = new Constellation(time);
    Vector3 centre = CENTRE.toEcef();
    return sky.satellites().stream()
        .filter(satellite -> satellite.system() == GnssSystem.GPS)
        .max(
            Comparator.comparingDouble(
                satellite ->
                    Orbits.state(sky.ephemeris(satellite, time), time).position().dot(centre)))
        .orElseThrow();
  }

  private Scenario station(double latitude, double longitude) {
    return Scenario.healthy(members.size() + 1L, start)
        .at(latitude, longitude)
        .repeating(HOUR)
        .with(
            new Fault(60, 120, new SatelliteClockDrift(failing, 0.05)),
            Fault.at(120, new SatelliteClockJump(failing, -3)));
  }
}
