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

/** Stations that fail by themselves, in made-up evidence. */
class ChanceTest {
  private static final int SIX_HOURS = 6 * 60 * EvidenceWindows.PER_MINUTE;

  @Test
  void sixHoursOfAThousandStationsOfWhichTwoPercentFailGiveNoIncident() {
    assertThat(incidents(1000, FailingNetwork.FAULTS, 10, 1)).isEmpty();
  }

  /** The worst case: all faults are of one kind, and so short that all are fresh. */
  @Test
  @Tag("long")
  void norDoTheyIfAllFailInTheSameWay() {
    List<Incident> found = new ArrayList<>();
    for (ObjLongConsumer<MadeUp> fault : FailingNetwork.FAULTS) {
      for (int faultRounds : List.of(3, 10, 60)) {
        found.addAll(incidents(1000, List.of(fault), faultRounds, faultRounds));
      }
    }
    assertThat(found).isEmpty();
  }

  private static List<Incident> incidents(
      int size, List<ObjLongConsumer<MadeUp>> faults, int faultRounds, long seed) {
    FailingNetwork network = new FailingNetwork(size, faults, faultRounds, seed);
    List<Incident> told = new ArrayList<>();
    IncidentDetector inquiry = new IncidentDetector(DataOrigin.LIVE, told::add);
    SortedMap<String, Evidence> evidence = new TreeMap<>();
    for (long round = MadeUp.FIRST_ROUND; round < MadeUp.FIRST_ROUND + SIX_HOURS; round++) {
      network.advance(round);
      for (MadeUp station : network.stations) {
        evidence.put(station.name, station.at(round));
      }
      inquiry.judge(round, evidence);
    }
    assertThat(network.failingShare()).isBetween(0.016, 0.024);
    return told;
  }
}
