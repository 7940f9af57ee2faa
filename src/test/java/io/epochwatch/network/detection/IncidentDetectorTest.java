package io.epochwatch.network.detection;

import static io.epochwatch.gnss.RadioBand.L1;
import static io.epochwatch.gnss.RadioBand.L2;
import static io.epochwatch.network.incident.IncidentState.CHANGED;
import static io.epochwatch.network.incident.IncidentState.CLOSED;
import static io.epochwatch.network.incident.IncidentState.OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.SatelliteFaultKind;
import io.epochwatch.qc.evidence.SymptomFlag;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Tests each incident rule on scripted evidence. */
class IncidentDetectorTest {
  private final List<ScriptedStation> all = new ArrayList<>();
  private final List<ScriptedStation> dutch =
      List.of(add("A", 52, 4.4), add("B", 52.2, 4.5), add("C", 52.1, 5.1));
  private final ScriptedStation near = add("NEAR", 51.4, 5.5);
  private final ScriptedStation rome = add("ROME", 41.9, 12.5);
  private final List<Incident> published = new ArrayList<>();
  private final IncidentDetector detector = new IncidentDetector(DataOrigin.LIVE, published::add);
  private long window = ScriptedStation.FIRST_WINDOW;

  @Test
  void aJammerThatPausesAndSpreadsIsOneIncident() {
    dutch.forEach(station -> station.jam(L1, window));
    pass(4);
    dutch.forEach(ScriptedStation::mend);
    pass(4);
    dutch.forEach(station -> station.jam(L1, window));
    near.jam(L1, window);
    pass(2);
    all.forEach(ScriptedStation::mend);
    pass(7);

    assertThat(published).extracting(Incident::state).containsExactly(OPEN, CHANGED, CLOSED);
    assertThat(published).extracting(Incident::id).containsOnly(published.get(0).id());
    assertThat(published.get(0).text())
        .isEqualTo(
            "L1 C/N0 is down 8 dB on all satellites at 3 neighbouring stations, up to 49 km apart");
    assertThat(published.get(0).region().radiusKilometers()).isBetween(25.0, 35.0);
    assertThat(last().stations()).containsExactly("A", "B", "C", "NEAR");
    assertThat(last().text()).startsWith("Over after 5 min. At its height: L1 C/N0 is down 8 dB");
  }

  @Test
  void lossesAtTwoStationsOnDifferentBandsOrHoursApartAreNoIncident() {
    dutch.get(0).jam(L1, window);
    dutch.get(1).jam(L1, window);
    dutch.get(2).jam(L2, window);
    pass(360);
    near.jam(L1, window);
    pass(4);

    assertThat(published).isEmpty();
  }

  @Test
  void aFaultElsewhereOrOnAnotherBandOrFromBeforeStaysTheStationsOwn() {
    dutch.get(0).problem(Cause.SLIP_BURST, "", window - 20);
    dutch.get(1).problem(Cause.SLIP_BURST, "", window).jam(L2, window);
    dutch.forEach(station -> station.jam(L1, window));
    rome.jam(L1, window);
    pass(6);
    dutch
        .get(2)
        .problem(Cause.SIGNAL_LOST, "GPS 5Q", window)
        .problem(Cause.CN0_DROP_ALL, "", window);
    pass(1);

    assertThat(last().stations()).containsExactly("A", "B", "C");
    assertThat(last().explains("B", "cn0_drop_band", "L1")).isTrue();
    assertThat(last().explains("B", "slip_burst", "")).isTrue();
    assertThat(last().explains("B", "cn0_drop_band", "L2")).isFalse();
    assertThat(last().explains("A", "slip_burst", "")).isFalse();
    assertThat(last().explains("C", "signal_lost", "GPS 5Q")).isFalse();
    assertThat(last().explains("C", "cn0_drop_all", "")).isFalse();
  }

  @Test
  void anIncidentClosesWhenOnlyOneStationIsStillAffected() {
    dutch.forEach(station -> station.jam(L1, window));
    pass(2);
    dutch.subList(1, 3).forEach(ScriptedStation::mend);
    pass(7);

    assertThat(last().state()).isEqualTo(CLOSED);
  }

  @Test
  void allBandsAtOnceAreOneIncidentButSnowThatReachesOneAfterAnotherIsNone() {
    for (ScriptedStation station : dutch) {
      station.fadeAll(window);
      pass(3);
    }
    assertThat(published).isEmpty();

    dutch.forEach(ScriptedStation::mend);
    dutch.forEach(station -> station.fadeAll(window));
    pass(2);

    assertThat(published).singleElement().extracting(Incident::subject).isEqualTo("L1+L2+L5");
  }

  @Test
  void twoJammersFarApartAreTwoIncidents() {
    List<ScriptedStation> roman = List.of(rome, add("R1", 42, 12.4), add("R2", 41.8, 12.7));
    for (int i = 0; i < 1500; i++) {
      add("SOUND" + i, 54 + i * 0.006, i % 50 * 0.5);
    }
    dutch.forEach(station -> station.jam(L1, window));
    pass(2);
    roman.forEach(station -> station.jam(L1, window));
    pass(2);

    assertThat(published)
        .extracting(Incident::stations)
        .containsExactly(List.of("A", "B", "C"), List.of("R1", "R2", "ROME"));
  }

  @Test
  void aRegionMayLieAcrossTheDateLine() {
    List.of(add("F1", -17, 179.8), add("F2", -17, -179.8), add("F3", -16.8, 180))
        .forEach(station -> station.jam(L1, window));
    pass(1);

    assertThat(Math.abs(last().region().longitudeDegrees())).isCloseTo(180, within(0.01));
    assertThat(last().region().radiusKilometers()).isLessThan(30);
  }

  @Test
  void aStormIsOneIncidentOverAContinentAndHidesNoJammer() {
    for (int i = 0; i < 400; i++) {
      add("S" + i, 40 + i / 20, -8 + i % 20 * 2);
    }
    all.forEach(station -> station.flag(SymptomFlag.IRREGULAR, "", window, 2));
    pass(3);
    dutch.forEach(station -> station.jam(L1, window));
    pass(1);

    assertThat(published)
        .extracting(Incident::kind)
        .containsExactly(IncidentKind.IONOSPHERE, IncidentKind.INTERFERENCE);
    assertThat(published.get(0).stations()).hasSameSizeAs(all);
    assertThat(published.get(0).explains("A", "cn0_drop_band", "L1")).isFalse();
  }

  @Test
  void aSatelliteIncidentNeedsAMajorityAndThreeStations() {
    dutch.subList(0, 2).forEach(station -> station.addAnomaly(SatelliteFaultKind.DRIFT, 1.5, true));
    near.addAnomaly(SatelliteFaultKind.DRIFT, -1.5, true);
    rome.addAnomaly(SatelliteFaultKind.DRIFT, 40, true);
    pass(2);
    assertThat(published).isEmpty();

    dutch.get(2).addAnomaly(SatelliteFaultKind.DRIFT, 1.5, true);
    pass(1);

    assertThat(last().text())
        .isEqualTo("G25's range is running away, by 1.5 m in 30 s, at 3 of 5 stations that see it");
    assertThat(last().explains()).isEmpty();
  }

  @Test
  void aSatelliteThatWasAlwaysWeakOrThatAFewMissIsNotBlamed() {
    all.forEach(station -> station.addAnomaly(SatelliteFaultKind.POWER, 9, false));
    add("SIXTH", 50, 5);
    dutch.forEach(station -> station.addAnomaly(SatelliteFaultKind.ABSENCE, 0, true));
    pass(3);

    assertThat(published).isEmpty();
  }

  @Test
  void aRadioBurstIsASolarIncidentAndNotInterference() {
    add("LISBON", 38.7, -9.1);
    all.forEach(station -> station.fadeAll(window));
    add("HAWAII", 21, -158);
    pass(4);

    assertThat(published).singleElement().extracting(Incident::kind).isEqualTo(IncidentKind.SUN);
    assertThat(last().stations()).hasSize(6).doesNotContain("HAWAII");
    assertThat(last().explains("A", "cn0_drop_all", "")).isTrue();
  }

  @Test
  void aTecJumpAlsoSeenAtNightIsNotAFlare() {
    add("HAWAII", 21, -158);
    all.forEach(station -> station.flag(SymptomFlag.TEC_JUMP, "", window, 2));
    pass(2);

    assertThat(published).isEmpty();
  }

  @Test
  void aFlareThatLingersHidesNoLaterJammerAndNoLaterFault() {
    all.forEach(station -> station.flag(SymptomFlag.TEC_JUMP, "", window, 2));
    pass(2);
    all.forEach(ScriptedStation::mend);
    pass(20);
    rome.problem(Cause.SLIP_BURST, "", window);
    pass(1);
    assertThat(last().explains("ROME", "slip_burst", "")).isFalse();

    dutch.subList(0, 2).forEach(station -> station.jam(L1, window));
    near.jam(L1, window);
    dutch.get(2).jam(L1, window);
    pass(1);

    assertThat(last().kind()).isEqualTo(IncidentKind.INTERFERENCE);
  }

  @Test
  void aCasterIsBlamedOnceAStationIsDownAndNotForOneThatWasDownBefore() {
    rome.flow(DataFlow.DOWN, window - 100);
    dutch.forEach(station -> station.flow(DataFlow.FAILING, window));
    pass(1);
    assertThat(published).isEmpty();

    dutch.get(0).flow(DataFlow.DOWN, window - 1);
    pass(1);
    assertThat(last().text()).isEqualTo("3 of the 4 stations on caster stopped together");
    assertThat(last().explains("ROME", "stream_down", "")).isFalse();

    dutch.forEach(ScriptedStation::mend);
    pass(2);
    assertThat(last().state()).isEqualTo(CLOSED);
  }

  @Test
  void aLongIncidentIsRepublishedAndClosesWhenTheDataEnd() {
    dutch.forEach(station -> station.jam(L1, window));
    pass(62);
    detector.finish();

    assertThat(published)
        .extracting(Incident::state)
        .containsExactly(OPEN, CHANGED, CHANGED, CLOSED);
    assertThat(last().text()).startsWith("Still going on when the data ended, after 31 min.");
  }

  /** At a solstice the Sun stands over a tropic, and at noon in June over Greenwich's meridian. */
  @Test
  void theSunsPositionMatchesTheAlmanac() {
    SunPosition june = new SunPosition(GpsTime.parse("2024-06-20T12:02:00"));
    SunPosition november = new SunPosition(GpsTime.parse("2003-11-03T17:43:35"));

    assertThat(june.sunElevationDegrees(Geodetic.ofDegrees(23.44, 0, 0).toEcef()))
        .isGreaterThan(89.5);
    assertThat(november.sunElevationDegrees(Geodetic.ofDegrees(-15.1, -90, 0).toEcef()))
        .isGreaterThan(89.5);
  }

  private ScriptedStation add(String name, double latitude, double longitude) {
    ScriptedStation station = new ScriptedStation(name, latitude, longitude);
    all.add(station);
    return station;
  }

  private void pass(int windows) {
    for (long end = window + windows; window < end; window++) {
      SortedMap<String, Evidence> evidence = new TreeMap<>();
      all.forEach(station -> evidence.put(station.name, station.at(window)));
      detector.evaluate(window, evidence);
    }
  }

  private Incident last() {
    return published.get(published.size() - 1);
  }
}
