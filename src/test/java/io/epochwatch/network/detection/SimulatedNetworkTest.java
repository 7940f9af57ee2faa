package io.epochwatch.network.detection;

import static io.epochwatch.qc.Wire.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SkySample;
import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.DemoNetwork;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Tests incident detection from end to end: simulated 1 Hz observations, a station engine for each
 * station, and the network engine.
 */
class SimulatedNetworkTest {
  private static final int SECONDS = 660;
  private static final int CASTER_SIZE = 5;

  /** Each begins at another point of the half minute. */
  private static final Map<IncidentKind, Integer> ONSETS =
      Map.of(
          IncidentKind.SATELLITE, 118,
          IncidentKind.INTERFERENCE, 137,
          IncidentKind.CASTER, 151,
          IncidentKind.IONOSPHERE, 175,
          IncidentKind.SUN, 412);

  private static final List<Effect> OWN_FAULTS =
      List.of(
          Effect.Interference.onL1(8),
          Effect.Interference.onAllBands(8),
          new Effect.MissingEpochs(1),
          new Effect.RandomSlips(0.08),
          new Effect.Scintillation(2),
          new Effect.Obstruction(45),
          new Effect.SystemLost(GnssSystem.GPS));

  private final Constellation sky = new Constellation(START);
  private final Map<String, Scenario> scenarios = new TreeMap<>();

  @Test
  void eachKindOpensWithinAMinuteNamesItsStationsAndCloses() {
    run(15, 3, 0);
  }

  @Test
  @Tag("long")
  void eachKindIsFoundAmongAThousandStationsOfWhichTwoPercentFail() {
    run(1000, 10, 0.02);
  }

  @Test
  void theDemoShowsAFaultySatelliteAndAJammerInItsFirstFiveMinutes() {
    scenarios.putAll(DemoNetwork.scenarios(START));
    List<IngestedStation.Stored> evidence = new ArrayList<>();
    scenarios.forEach(
        (name, scenario) ->
            evidence.addAll(new IngestedStation(name, "demo", scenario, sky).evidence(245)));

    List<Incident> opened =
        IngestedStation.evaluate(evidence).stream()
            .map(IngestedStation.Published::incident)
            .filter(one -> one.state() == IncidentState.OPEN)
            .toList();

    assertThat(opened)
        .extracting(Incident::kind)
        .containsExactly(IncidentKind.SATELLITE, IncidentKind.INTERFERENCE);
    assertThat(opened.get(1).stations())
        .containsExactly("SIM-BREDA", "SIM-DELFT", "SIM-LEIDEN", "SIM-UTRECHT");
  }

  /** Four in five lie in Europe, where it is day, and the others in Canada, where it is night. */
  private void run(int size, int groupSize, double failingShare) {
    SplittableRandom random = new SplittableRandom(size);
    int european = size * 4 / 5;
    for (int i = 0; i < size; i++) {
      Scenario scenario = Scenario.healthy(i, START);
      scenarios.put(
          name(i),
          i < european
              ? scenario.at(random.nextDouble(42, 56), random.nextDouble(0, 20))
              : scenario.at(random.nextDouble(50, 56), random.nextDouble(-115, -105)));
    }
    List<String> names = List.copyOf(scenarios.keySet());
    Satellite failing =
        sky.satellites().stream()
            .max(Comparator.comparingDouble(one -> elevationDegrees(name(0), one)))
            .orElseThrow();
    List<String> jammed =
        nearest(name(CASTER_SIZE), groupSize, name -> names.indexOf(name) >= CASTER_SIZE);
    List<String> stormy = nearest(name(size - 1), size / 20 + 3, name -> true);
    List<String> cutOff = names.subList(0, CASTER_SIZE);
    plant(IncidentKind.SATELLITE, names, 100, new Effect.SatelliteClockDrift(failing, 0.05));
    plant(IncidentKind.INTERFERENCE, jammed, 120, Effect.Interference.onL1(8));
    plant(IncidentKind.CASTER, cutOff, 100, new Effect.MissingEpochs(1));
    plant(IncidentKind.IONOSPHERE, stormy, 120, new Effect.Scintillation(2));
    plant(IncidentKind.SUN, names.subList(0, european), 60, new Effect.Flare(3));
    List<String> withOwnFault = new ArrayList<>();
    for (int from = 90; from < SECONDS - 120; from += 6) {
      for (int i = 0; i < Math.round(size * failingShare * 6 / 120); i++) {
        String name = names.get(random.nextInt(size));
        Fault fault =
            new Fault(from, from + 120.0, OWN_FAULTS.get(random.nextInt(OWN_FAULTS.size())));
        scenarios.put(name, scenarios.get(name).with(fault));
        withOwnFault.add(name);
      }
    }

    List<IngestedStation.Published> published =
        IngestedStation.evaluate(
            names.parallelStream()
                .flatMap(name -> evidence(name, names.indexOf(name)).stream())
                .toList());

    assertThat(published.stream().map(one -> one.incident().id()).distinct())
        .as("%s", published)
        .hasSize(ONSETS.size());
    assertIncident(published, IncidentKind.INTERFERENCE, jammed, jammed, withOwnFault);
    assertIncident(published, IncidentKind.CASTER, cutOff, cutOff, withOwnFault);
    assertIncident(published, IncidentKind.IONOSPHERE, stormy, stormy, withOwnFault);
    assertIncident(
        published,
        IncidentKind.SUN,
        names.subList(0, european),
        names.subList(0, european),
        withOwnFault);
    assertIncident(
        published,
        IncidentKind.SATELLITE,
        names.stream()
            .filter(name -> elevationDegrees(name, failing) > 18 && !cutOff.contains(name))
            .toList(),
        names.stream().filter(name -> elevationDegrees(name, failing) > 12).toList(),
        withOwnFault);
  }

  /** A station with an unrelated fault may miss the incident, so it need not be listed. */
  private static void assertIncident(
      List<IngestedStation.Published> all,
      IncidentKind kind,
      List<String> least,
      List<String> most,
      List<String> withOwnFault) {
    List<IngestedStation.Published> incident =
        all.stream().filter(one -> one.incident().kind() == kind).toList();
    assertThat(incident).as(kind.key()).isNotEmpty();
    Incident last = incident.get(incident.size() - 1).incident();
    double seconds =
        (incident.get(0).millis() - IngestedStation.millis(START)) / 1000.0 - ONSETS.get(kind);
    System.out.printf(
        Locale.ROOT,
        "measured: %s opened after %.1f s with %d stations, named %d of %d, and closed at %.0f s%n",
        kind.key(),
        seconds,
        incident.get(0).incident().stations().size(),
        last.stations().size(),
        least.size(),
        last.gpsTime().secondsSince(START));

    assertThat(seconds).as(kind.key()).isBetween(0.0, 60.0);
    assertThat(last.state()).as(kind.key()).isEqualTo(IncidentState.CLOSED);
    assertThat(last.stations())
        .as(kind.key())
        .isSubsetOf(most)
        .containsAll(least.stream().filter(name -> !withOwnFault.contains(name)).toList());
  }

  /** A storm and a flare linger, so an hour of calm evidence follows the simulated minutes. */
  private List<IngestedStation.Stored> evidence(String name, int number) {
    List<IngestedStation.Stored> stored =
        new IngestedStation(
                name,
                "caster" + number / CASTER_SIZE,
                scenarios.get(name),
                new Constellation(START))
            .evidence(SECONDS);
    Evidence last = stored.get(stored.size() - 1).evidence();
    SkySample calm = new SkySample(last.sample().bands(), true, List.of(), last.sample().sky());
    for (long window = last.window() + 1;
        window < last.window() + 60 * EvidenceWindows.PER_MINUTE;
        window++) {
      Evidence next =
          new Evidence(
              last.origin(),
              window,
              last.leapSeconds(),
              last.position(),
              last.caster(),
              DataFlow.STREAMING,
              0,
              calm);
      stored.add(new IngestedStation.Stored(name, next, ScriptedStation.millis(window)));
    }
    return stored;
  }

  private void plant(IncidentKind kind, List<String> names, double seconds, Effect effect) {
    Fault fault = new Fault(ONSETS.get(kind), ONSETS.get(kind) + seconds, effect);
    names.forEach(name -> scenarios.put(name, scenarios.get(name).with(fault)));
  }

  private List<String> nearest(String centre, int count, Predicate<String> eligible) {
    Vector3 position = scenarios.get(centre).position();
    return scenarios.keySet().stream()
        .filter(eligible)
        .sorted(
            Comparator.comparingDouble(
                name -> scenarios.get(name).position().minus(position).length()))
        .limit(count)
        .filter(name -> scenarios.get(name).position().minus(position).length() < 1e6)
        .toList();
  }

  private double elevationDegrees(String name, Satellite satellite) {
    Vector3 position = scenarios.get(name).position();
    Vector3 there =
        Orbits.state(sky.ephemeris(satellite, START), START.plusSeconds(150)).position();
    return Math.toDegrees(new LocalFrame(position).elevationRadians(there.minus(position)));
  }

  private static String name(int number) {
    return String.format(Locale.ROOT, "S%04d", number);
  }
}
