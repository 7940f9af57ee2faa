package io.epochwatch.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.StationSettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checks that a wrong ephemeris from one station (the donor) never reaches a station that sends
 * none of its own.
 */
class EphemerisPoolClientTest {
  private static final GpsTime START = GpsTime.parse("2024-08-18T12:10:00");
  private static final Scenario SITE = Scenario.healthy(1, START).at(50, 8);

  private final List<Ephemeris> published = new ArrayList<>();
  private final List<Ephemeris> forwarded = new ArrayList<>();
  private final KeplerEphemeris truth = highGpsSatellite();
  private long nowNanos;
  private final EphemerisPool pool = new EphemerisPool(published::add, () -> nowNanos);

  private static KeplerEphemeris highGpsSatellite() {
    StationRecords first = new StationRecords(new ArrayList<>());
    new SimulatedStation(SITE).next(first.records()::add);
    String highest =
        first.status().satellites().stream()
            .filter(seen -> seen.satellite().startsWith("G"))
            .max(Comparator.comparing(StationStatus.SatelliteStatus::elevationDegrees))
            .orElseThrow()
            .satellite();
    return first.all(KeplerEphemeris.class).stream()
        .filter(each -> each.satellite().toString().equals(highest))
        .findAny()
        .orElseThrow();
  }

  private KeplerEphemeris altered(
      int health, double ageSeconds, double clockMeters, double alongRadians) {
    KeplerEphemeris.Clock c = truth.clock();
    KeplerEphemeris.Elements e = truth.elements();
    return new KeplerEphemeris(
        truth.satellite(),
        truth.message(),
        truth.referenceTime().plusSeconds(-ageSeconds),
        truth.issue(),
        health,
        truth.accuracyMeters(),
        new KeplerEphemeris.Clock(
            c.referenceTime().plusSeconds(-ageSeconds),
            c.issue(),
            c.bias() + clockMeters / Physics.SPEED_OF_LIGHT,
            c.drift(),
            c.driftRate(),
            c.groupDelay(),
            0),
        new KeplerEphemeris.Elements(
            e.sqrtSemiMajorAxis(),
            e.eccentricity(),
            e.inclination(),
            e.inclinationRate(),
            e.ascendingNode(),
            e.ascendingNodeRate(),
            e.argumentOfPerigee(),
            e.meanAnomaly() + alongRadians,
            e.meanMotionCorrection()),
        truth.harmonics());
  }

  private EphemerisPoolClient client(String station, boolean live, Consumer<Ephemeris> forward) {
    return new EphemerisPoolClient(
        station, StationSettings.DEFAULT, pool, live, time -> List.of(), forward);
  }

  /**
   * Runs both stations for 30 s, with the donor sending this ephemeris in place of the true one.
   */
  private void play(Ephemeris sent) {
    EphemerisPoolClient donor = client("donor", false, unused -> {});
    EphemerisPoolClient recipient = client("taker", false, forwarded::add);
    SimulatedStation donorStation = new SimulatedStation(SITE);
    SimulatedStation recipientStation = new SimulatedStation(SITE.at(51, 9).withoutEphemerides());
    for (int second = 0; second < 30; second++) {
      nowNanos += 1_000_000_000;
      donorStation.next(record -> donor.accept(record.equals(truth) ? sent : record));
      recipientStation.next(recipient::accept);
    }
  }

  @Test
  void aValidEphemerisIsForwardedOnce() {
    play(truth);
    assertThat(published).contains(truth).doesNotHaveDuplicates();
    assertThat(forwarded).contains(truth).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({
    "unhealthy,63,0,0,0",
    "a week old,0,604800,0,0",
    "a week ahead,0,-604800,0,0",
    "an hour off,0,-3600,0,0",
    "clock 300 m off,0,0,300,0",
    "orbit 260 km off,0,0,0,0.01",
    "no orbit at all,0,0,0,NaN"
  })
  void aWrongEphemerisIsNotSharedButTheOthersAre(
      String fault, int health, double ageSeconds, double clockMeters, double alongRadians) {
    play(altered(health, ageSeconds, clockMeters, alongRadians));
    for (List<Ephemeris> passed : List.of(published, forwarded)) {
      assertThat(passed)
          .as(fault)
          .hasSizeGreaterThan(20)
          .noneMatch(e -> e.satellite() == truth.satellite());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "trimble_netr9_STR24_dropped_packets,2018-07-12",
    "trimble_alloy_http_plain,2024-08-18"
  })
  void aRealReceiversEphemeridesAreConfirmedByItsOwnRanges(String capture, LocalDate date)
      throws IOException {
    StationRecords whole = new StationRecords(new ArrayList<>());
    RtcmDecoder decoder =
        new RtcmDecoder(WeekSource.onDate(date), LeapSeconds.BUILT_IN, whole.records()::add);
    decoder.accept(
        ByteBuffer.wrap(Files.readAllBytes(SharedData.file("rtcm/" + capture + ".rtcm3"))),
        Epoch.NO_ARRIVAL);
    StationRecords bare = new StationRecords(new ArrayList<>());
    EphemerisPoolClient donor = client("donor", false, unused -> {});
    EphemerisPoolClient recipient = client("taker", false, bare.records()::add);
    for (StationRecord record : whole.records()) {
      nowNanos += record instanceof Epoch ? 1_000_000_000 : 0;
      donor.accept(record);
      if (!(record instanceof Ephemeris)) {
        recipient.accept(record);
        bare.records().add(record);
      }
    }
    assertThat(satellitesWithElevation(bare))
        .isGreaterThan(20)
        .isGreaterThanOrEqualTo(satellitesWithElevation(whole) * 9 / 10);
  }

  private static long satellitesWithElevation(StationRecords station) {
    return station.status().satellites().stream()
        .filter(seen -> seen.elevationDegrees() != null)
        .count();
  }

  @Test
  void aLiveStationThatReplaysOldDataSharesNothing() {
    client("first", true, unused -> {}).accept(truth);
    client("second", true, unused -> {}).accept(truth);
    assertThat(published).isEmpty();
  }

  @Test
  void twoStationsThatAgreeOutvoteAnEarlierWrongOne() {
    pool.offer("liar", altered(0, 0, 300, 0), START);
    pool.offer("liar", altered(0, 0, 301, 0), START);
    pool.offer("first", truth, START);
    assertThat(published).isEmpty();
    pool.offer("second", truth, START);
    assertThat(published).containsExactly(truth);
  }

  @Test
  void withdrawingAnotherStationsEphemerisTakesTwoUnhealthyReports() {
    play(truth);
    pool.offer("stranger", altered(63, 0, 0, 0), START);
    assertThat(pool.select(truth.satellite(), START)).isEqualTo(truth);
    pool.offer("second", altered(63, 0, 0, 0), START);
    assertThat(pool.select(truth.satellite(), START)).isNull();
  }

  @Test
  void theOnlyDonorCanWithdrawItsOwnEphemeris() {
    play(truth);
    pool.offer("donor", altered(63, 0, 0, 0), START);
    assertThat(pool.select(truth.satellite(), START)).isNull();
    pool.offer("donor", truth, START);
    assertThat(pool.select(truth.satellite(), START)).isEqualTo(truth);
  }
}
