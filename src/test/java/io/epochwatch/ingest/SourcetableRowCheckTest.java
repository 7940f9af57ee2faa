package io.epochwatch.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.health.SimulatedRuns;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.StreamCounts;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares rows with a stream at 52.0012° N, 4.3877° E that has GPS L1 in message 1074. */
class SourcetableRowCheckTest {
  private static final StreamCounts COUNTS =
      new StreamCounts(0, 0, 0, 0, 0, new TreeMap<>(Map.of(1006, 1L, 1074, 1L)), List.of());

  @ParameterizedTest
  @CsvSource({
    "52.00, 4.38, ^$",
    "52.0, 4.3, ^$",
    "52.23, 4.39, 'at 52.23, 4.39, which is 25.5 km from .* the stream gives 52.00, 4.39$'",
    "4.39, 52.00, swapped",
    "52.00, -4.39, longitude has the wrong sign",
    "0, 0, gives no position",
    ", , gives no position"
  })
  void aRowThatIsFartherOffThanItsRoundingIsNoticed(
      Double latitude, Double longitude, String text) {
    assertThat(notices(row("ROOF", "RTCM 3", "", "1", "GPS", latitude, longitude, false), 30))
        .containsPattern(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "RTCM 3.2 | 1005(10),1019(1000),1074(1),1114 | 1 | GPS+QZS | ^$",
        "RTCM 3.2 | 1074,1094 | 1 | GPS+GAL+BeiDou | does not have: Galileo and BeiDou$",
        "RTCM 3.2 | 1004(1),1077(1) | 2 | GPS | phase on a second band; messages 1004 and 1077$",
        "CMR+ | | 1 | GPS | gives the format as CMR\\+, but the stream is RTCM 3$"
      })
  void whatARowPromisesInVainIsNoticed(
      String format, String details, String carrier, String systems, String text) {
    Sourcetable.Stream row =
        row("ROOF", format, details == null ? "" : details, carrier, systems, 52.0, 4.39, false);
    assertThat(notices(row, 90)).containsPattern(text);
    assertThat(notices(row, 30)).doesNotContain("does not have");
  }

  @ParameterizedTest
  @CsvSource({
    "NEAR, true, true",
    "near4, true, true",
    "RTCM3_Nearest, true, true",
    "MSM-NEAR, true, true",
    "NEAR, false, false",
    "NEARY, true, false",
    "LINEAR, true, false"
  })
  void aMountpointThatSwitchesIsKnownByItsNameAndItsNeedOfGga(
      String mountpoint, boolean gga, boolean switches) {
    assertThat(notices(row(mountpoint, "", "", "", "", 52.0, 4.39, gga), 30).contains("whichever"))
        .isEqualTo(switches);
  }

  @Test
  void withoutARowNothingIsSaid() {
    assertThat(notices(null, 90)).isEmpty();
  }

  private static String notices(Sourcetable.Stream row, double seconds) {
    SourcetableRowCheck check = new SourcetableRowCheck();
    check.listAs(row);
    var gpsL1 =
        SimulatedRuns.keeping(
            (satellite, signal) -> satellite.system() == GnssSystem.GPS && signal.band() == 1);
    new SimulatedStation(Scenario.healthy(1, Wire.START).every(15))
        .run(seconds, record -> check.accept(record instanceof Epoch e ? gpsL1.apply(e) : record));
    check.accept(
        StationMetadata.UNKNOWN.withPosition(
            Geodetic.ofDegrees(52.0012, 4.3877, 74).toEcef(), Enu.ZERO));
    return String.join("\n", check.notices(COUNTS));
  }

  private static Sourcetable.Stream row(
      String mountpoint,
      String format,
      String details,
      String carrier,
      String systems,
      Double latitude,
      Double longitude,
      boolean gga) {
    return new Sourcetable.Stream(
        mountpoint,
        "near Delft",
        format,
        details,
        carrier,
        systems,
        "",
        "",
        latitude,
        longitude,
        gga,
        false,
        "",
        "",
        "",
        false,
        null,
        "",
        true,
        false);
  }
}
