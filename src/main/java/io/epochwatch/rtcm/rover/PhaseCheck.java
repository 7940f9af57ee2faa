package io.epochwatch.rtcm.rover;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.SatelliteTable;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverFault.Kind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Decides whether a stream's observations leave a rover enough sound carrier phases. Each system
 * with n usable satellites gives n − 1 double differences, and a position needs three.
 *
 * <p>SBAS does not count, since rovers do not use its phases. GLONASS counts only in a stream that
 * has nothing else, because a rover seldom fixes its ambiguities without another system.
 */
final class PhaseCheck {
  /** Three, less a little for a satellite that misses an epoch of the window. */
  private static final double FEWEST_DIFFERENCES = 2.5;

  private final SatelliteTable<SatelliteArcs> arcs = new SatelliteTable<>();
  private final Map<GnssSystem, SystemPhases> systems = new EnumMap<>(GnssSystem.class);

  void add(Epoch epoch, long nowMillis) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      if (satellite.system() == GnssSystem.SBAS) {
        continue;
      }
      SatelliteArcs own = arcs.find(satellite);
      if (own == null || !own.reaches(nowMillis)) {
        own = new SatelliteArcs();
        arcs.put(satellite, own);
      }
      own.beginEpoch(nowMillis);
      systems
          .computeIfAbsent(satellite.system(), SystemPhases::new)
          .add(epoch, slot, own, nowMillis);
    }
  }

  /** Ends the window. */
  void judge(long nowMillis, List<RoverFault> faults, RoverNotices notices) {
    arcs.removeIf(own -> !own.reaches(nowMillis));
    List<SystemPhases> present = new ArrayList<>();
    for (SystemPhases system : systems.values()) {
      system.judge();
      if (Math.abs(nowMillis - system.lastMillis) <= SatelliteArcs.LONGEST_STEP_MILLIS) {
        present.add(system);
      }
    }
    addFaults(present, faults);
    note(
        present,
        system -> system.dopplerIsReversed,
        notices,
        "the Doppler of %s has the wrong sign, which misleads rovers and programs that use it for"
            + " velocity or to find cycle slips: update the receiver's firmware, or send MSM4 or"
            + " MSM6");
    note(
        present,
        system -> system.driftsTogether && system.fault == null,
        notices,
        "the phases of %s all drift from the codes in one direction, which slows some rovers' fixes:"
            + " check the receiver's clock steering, and any converter after it");
    note(
        present,
        system -> system.lacksCn0,
        notices,
        "there is no C/N0 for %s, so a rover with a signal strength mask may leave those"
            + " satellites out: check the receiver's output settings, and any converter after it");
  }

  private static void addFaults(List<SystemPhases> present, List<RoverFault> faults) {
    double differences = 0;
    double lostDifferences = 0;
    double strongDifferences = 0;
    boolean misleads = false;
    RoverFault main = null;
    List<RoverFault> ofSystems = new ArrayList<>();
    for (SystemPhases system : present) {
      RoverFault fault = system.fault;
      if (fault != null) {
        ofSystems.add(fault);
        // Every rover uses GPS, so false GPS phases mislead it however sound the others are.
        misleads |=
            system.system == GnssSystem.GPS
                && fault.kind().falsifiesPhases()
                && system.usableSatellites == 0;
      }
      if (system.system != GnssSystem.GLONASS || present.size() == 1) {
        differences += Math.max(0, system.usableSatellites - 1);
        lostDifferences +=
            fault == null ? 0 : system.satellites - Math.max(1, system.usableSatellites);
        strongDifferences += Math.max(0, system.strongSatellites - 1);
        main = main == null && system.usableSatellites < 1 ? fault : main;
      }
    }

    boolean tooFew = differences < FEWEST_DIFFERENCES;
    // A fault of the lock times shows in the first system too. Otherwise reception is poor.
    if (tooFew
        && present.stream().anyMatch(PhaseCheck::keepsRestarting)
        && !keepsRestarting(present.get(0))) {
      faults.add(RoverFault.ofStream(Kind.FEW_PHASES, "four"));
      return;
    }
    if (main != null
        && (misleads || (tooFew && differences + lostDifferences >= FEWEST_DIFFERENCES))) {
      List<RoverFault> spoiling =
          present.stream()
              .flatMap(
                  system -> Stream.ofNullable(system.usableSatellites < 1 ? system.fault : null))
              .toList();
      faults.add(RoverFault.ofStream(main.kind(), RoverFault.details(main.kind(), spoiling)));
      return;
    }
    if (tooFew && strongDifferences >= 2 * FEWEST_DIFFERENCES) {
      faults.add(RoverFault.ofStream(Kind.NO_PHASE, "most satellites"));
      return;
    } else if (tooFew) {
      faults.add(RoverFault.ofStream(Kind.FEW_PHASES, "four"));
    }
    faults.addAll(ofSystems);
  }

  private static boolean keepsRestarting(SystemPhases system) {
    return system.fault != null && system.fault.kind() == Kind.LOCK_RESTARTS;
  }

  private static void note(
      List<SystemPhases> present,
      Predicate<SystemPhases> affected,
      RoverNotices notices,
      String sentence) {
    int systems = 0;
    for (SystemPhases system : present) {
      systems |= affected.test(system) ? 1 << system.system.ordinal() : 0;
    }
    if (systems != 0) {
      notices.note(sentence, sentence.replace("%s", RoverNotices.names(systems)));
    }
  }
}
