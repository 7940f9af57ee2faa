package io.epochwatch.network.baseline;

import io.epochwatch.Simulated;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.qc.phase.AntennaSetup.Source;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.qc.phase.PhaseSnapshot.Content;
import io.epochwatch.qc.phase.SatellitePhases;
import io.epochwatch.qc.phase.SatellitePhases.Phase;
import io.epochwatch.qc.tally.MainBands;
import io.epochwatch.sim.Constellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * Makes the phase snapshots of stations whose true positions are known, without simulating their
 * epochs. The phases have white noise, receiver clocks, an ionosphere and ambiguities. A test
 * changes a station's fields to give it a fault.
 */
public final class SyntheticNetwork {
  static final long FIRST_WINDOW = PhaseSnapshot.windowOf(Simulated.START);

  private static final double MASK_SINE = Math.sin(Math.toRadians(10));

  /** One station. Offsets are from its surveyed place. */
  public static final class Station {
    final LocalFrame place;
    Enu moved = Enu.ZERO;
    Enu statedError = Enu.ZERO;
    Enu approximateError = new Enu(2, -3, 4);
    Source source = Source.BROADCAST;
    String antenna = "TRM59800.00 NONE";
    boolean modelled = true;
    long movedWindow;
    boolean displaced;
    Content content = Content.USABLE;
    boolean silent;
    double noiseMeters = 0.002;
    int firstSatelliteWeaknessDb;

    /** The chance in each window that a phase slips by a cycle, unnoticed by the station. */
    double slipChance;

    /** By how much the station's own ephemerides put every satellite elsewhere. */
    Vector3 orbitError = Vector3.ZERO;

    long arcsSince = FIRST_WINDOW;
    private final int[] slipCycles = new int[Satellite.COUNT];

    private Station(LocalFrame place) {
      this.place = place;
    }

    Vector3 at(Enu offset) {
      return place.origin().plus(place.toEcef(offset));
    }
  }

  private final Constellation constellation = new Constellation(Simulated.START);
  private final SortedMap<String, Station> stations = new TreeMap<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<GnssSystem> systems;
  private long window = FIRST_WINDOW - 1;

  public SyntheticNetwork(GnssSystem... systems) {
    this.systems = List.of(systems);
  }

  public Station add(String name, double latitudeDegrees, double longitudeDegrees) {
    Station station =
        new Station(
            new LocalFrame(Geodetic.ofDegrees(latitudeDegrees, longitudeDegrees, 100).toEcef()));
    stations.put(name, station);
    return station;
  }

  Station get(String name) {
    return stations.get(name);
  }

  /** The window that {@link #next} last gave. */
  public long window() {
    return window;
  }

  public SortedMap<String, PhaseSnapshot> next() {
    window++;
    GpsTime time = PhaseSnapshot.startOf(window);
    SortedMap<Satellite, Vector3> sky = new TreeMap<>();
    for (Satellite satellite : constellation.satellites()) {
      if (systems.contains(satellite.system())) {
        sky.put(satellite, Orbits.state(constellation.ephemeris(satellite, time), time).position());
      }
    }
    SortedMap<String, PhaseSnapshot> snapshots = new TreeMap<>();
    stations.forEach(
        (name, station) -> {
          if (!station.silent) {
            snapshots.put(name, snapshot(station, sky));
          }
        });
    return snapshots;
  }

  private PhaseSnapshot snapshot(Station station, Map<Satellite, Vector3> sky) {
    Vector3 antenna = station.at(station.moved);
    Vector3 approximate = station.at(station.approximateError);
    double clockMeters = random.nextDouble(-3e5, 3e5);
    List<SatellitePhases> satellites = new ArrayList<>();
    for (Map.Entry<Satellite, Vector3> entry : sky.entrySet()) {
      Vector3 believed = entry.getValue().plus(station.orbitError);
      double modelled = believed.minus(approximate).length();
      Vector3 sight = believed.minus(approximate).times(1 / modelled);
      double sine = sight.dot(station.place.up());
      if (sine > MASK_SINE && station.content == Content.USABLE) {
        // The modelled troposphere is that of the approximate height.
        double troposphere = 3.2e-4 * (station.approximateError.up() - station.moved.up()) / sine;
        double meters =
            entry.getValue().minus(antenna).length() - modelled + clockMeters + troposphere;
        Satellite satellite = entry.getKey();
        int weaknessDb = satellites.isEmpty() ? station.firstSatelliteWeaknessDb : 0;
        satellites.add(
            new SatellitePhases(
                satellite,
                Constellation.channel(satellite),
                sight,
                believed,
                0,
                phases(station, satellite, meters, sine, weaknessDb)));
      }
    }
    AntennaSetup setup =
        new AntennaSetup(
            approximate,
            station.source == Source.NONE ? null : station.at(station.statedError),
            station.source,
            new Enu(0, 0, 0.25),
            station.antenna,
            station.modelled,
            station.movedWindow,
            station.displaced);
    return new PhaseSnapshot(
        DataOrigin.RECORDED, DataFlow.RECORDING, window, 0, 18, station.content, setup, satellites);
  }

  private List<Phase> phases(
      Station station, Satellite satellite, double meters, double sine, int weaknessDb) {
    station.slipCycles[satellite.index()] += random.nextDouble() < station.slipChance ? 1 : 0;
    List<Phase> phases = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      Signal signal = Signal.of(satellite.system(), MainBands.inOrder(satellite.system())[i] + "C");
      double hertz = signal.frequencyHz(Constellation.channel(satellite));
      double ionosphere =
          (3 + station.place.geodetic().latitudeDegrees() / 10)
              / sine
              * Math.pow(Physics.L1_HZ / hertz, 2);
      long cycles =
          satellite.index() * (station.arcsSince % 97)
              + (i == 0 ? station.slipCycles[satellite.index()] : 0);
      double noise = station.noiseMeters * random.nextGaussian() / Math.sqrt(sine);
      phases.add(
          new Phase(
              signal,
              meters - ionosphere + (double) cycles * Physics.SPEED_OF_LIGHT / hertz + noise,
              (int) (window - station.arcsSince),
              weaknessDb));
    }
    return phases;
  }
}
