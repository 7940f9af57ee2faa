package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.sim.PlantedSlip;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A simulated station's records with the truth about their slips. */
public record Simulation(Scenario scenario, Recording recording, List<PlantedSlip> planted) {
  private static final GpsTime START = GpsTime.parse("2025-03-01T10:00:00");

  public static Scenario healthy(long seed) {
    return Scenario.healthy(seed, START);
  }

  public static Simulation of(Scenario scenario, int epochs) {
    List<StationRecord> records = new ArrayList<>();
    SimulatedStation station = new SimulatedStation(scenario);
    station.run(epochs * scenario.intervalSeconds(), records::add);
    return new Simulation(scenario, new Recording(records), station.slips());
  }

  public List<Finding> findings() {
    return recording.findings();
  }

  /** A satellite of a system that is in view from the first epoch to the last. */
  public Satellite steady(GnssSystem system) {
    List<Epoch> epochs = recording.epochs();
    Epoch first = epochs.get(0);
    return IntStream.range(0, first.satelliteCount())
        .mapToObj(first::satellite)
        .filter(s -> s.system() == system && epochs.stream().allMatch(e -> e.slotOf(s) >= 0))
        .findFirst()
        .orElseThrow();
  }

  /** Scores the reports on the satellites between two elevations. */
  public Trial.Score score(double lowDegrees, double highDegrees, boolean withOrbits) {
    Map<GpsTime, Integer> indexes = new HashMap<>();
    List<Trial.Place> places = new ArrayList<>();
    recording.replay(
        (epoch, sky) -> {
          int index = indexes.computeIfAbsent(epoch.time(), time -> indexes.size());
          for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
            double degrees = sky.elevationDegrees(slot);
            if (degrees >= lowDegrees && degrees <= highDegrees) {
              places.add(new Trial.Place(epoch.satellite(slot), index));
            }
          }
        });
    Trial trial = Trial.at(recording, places, place -> false, 0);
    for (PlantedSlip slip : planted) {
      Trial.Place place = new Trial.Place(slip.satellite(), indexes.get(slip.time()));
      if (trial.isFair(place)) {
        Map<Signal, Long> cycles = new TreeMap<>();
        slip.cycles().forEach((signal, size) -> cycles.put(signal, Math.round(size)));
        trial.truth().put(place, cycles);
      }
    }
    Recording seen = withOrbits ? recording : recording.withoutOrbits();
    return trial.score(seen.findings(Slip.class));
  }
}
