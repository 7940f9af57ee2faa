package io.epochwatch.network.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.EvidenceWindows;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Tests that unrelated faults in a large network of scripted stations never add up to an incident.
 */
class FalseIncidentTest {
  private static final int SIX_HOURS = 6 * 60 * EvidenceWindows.PER_MINUTE;

  @Test
  void sixHoursOfAThousandStationsOfWhichTwoPercentFailGiveNoIncident() {
    assertThat(incidents(1000, FailingNetwork.FAULTS, 10, 1)).isEmpty();
  }

  /** The worst case: all faults are of one kind, and so short that all are fresh. */
  @Test
  @Tag("long")
  void unrelatedFaultsOfOneKindGiveNoIncident() {
    List<Incident> found = new ArrayList<>();
    for (ObjLongConsumer<ScriptedStation> fault : FailingNetwork.FAULTS) {
      for (int faultWindows : List.of(3, 10, 60)) {
        found.addAll(incidents(1000, List.of(fault), faultWindows, faultWindows));
      }
    }
    assertThat(found).isEmpty();
  }

  private static List<Incident> incidents(
      int size, List<ObjLongConsumer<ScriptedStation>> faults, int faultWindows, long seed) {
    FailingNetwork network = new FailingNetwork(size, faults, faultWindows, seed);
    List<Incident> published = new ArrayList<>();
    IncidentDetector detector = new IncidentDetector(DataOrigin.LIVE, published::add);
    SortedMap<String, Evidence> evidence = new TreeMap<>();
    for (long window = ScriptedStation.FIRST_WINDOW;
        window < ScriptedStation.FIRST_WINDOW + SIX_HOURS;
        window++) {
      network.advance(window);
      for (ScriptedStation station : network.stations) {
        evidence.put(station.name, station.at(window));
      }
      detector.evaluate(window, evidence);
    }
    assertThat(network.failingShare()).isBetween(0.016, 0.024);
    return published;
  }
}
