package io.epochwatch.qc.measure.position;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Recording;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.result.Fix;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealPositionsTest {
  private final List<Fix> fixes = new ArrayList<>();
  private Vector3 declared = Vector3.ZERO;

  @Test
  void everySystemFindsEsbcsHeaderPosition() {
    play(Recording.ESBC, null);

    assertThat(fixes).hasSize(2_880 + 4 * 288);
    assertThat(offsetMeters(GnssSystem.GPS)).isLessThan(1.5);
    assertThat(offsetMeters(GnssSystem.GALILEO)).isLessThan(1.5);
    assertThat(offsetMeters(GnssSystem.GLONASS)).isLessThan(3);
    assertThat(offsetMeters(GnssSystem.BEIDOU)).isLessThan(5);
    assertThat(offsetMeters(null)).isLessThan(1.5);
  }

  @Test
  void dilutionAndClockAreThoseThatAnubisPrintsForEsbcAtAQuarterPastMidnight() {
    play(Recording.ESBC, null);

    Fix fix =
        fixes.stream()
            .filter(f -> f.system() == GnssSystem.GPS && f.time().secondOfDay() == 900)
            .findFirst()
            .orElseThrow();
    assertThat(fix.used()).isEqualTo(11);
    assertThat(fix.dop().geometric()).isBetween(1.6, 1.8);
    assertThat(fix.dop().position()).isBetween(1.4, 1.6);
    assertThat(fix.dop().vertical()).isBetween(1.1, 1.3);
    assertThat(fix.clockMeters()).isBetween(144_177.0, 144_184.0);
  }

  @ParameterizedTest
  @CsvSource({
    "rinex/GEOP092I.24o.gz rinex/HERT00GBR_R_20240920000_01D_GN.rnx.gz,,55,10",
    "rinex/16dBatt_no_interference_coldstart.obs.gz"
        + " rinex/16dBatt_no_interference_coldstart.nav.gz,,110,12",
    "rinex/bell0300.02o rinex/brdc0300.02n,,2860,1.5",
    "rinex/usno0200.05o rinex/brdc0200.05n,,2860,1.5",
    "rinex/KMS300DNK_R_20221591000_01H_30S_MO.crx"
        + " rinex/KMS300DNK_R_20221591000_01H_MN.rnx.gz,,19,1.5",
    Recording.STR2 + ",,125,5"
  })
  void theFixesOfAllSystemsBearOutTheDeclaredPosition(
      String files, @Nullable LocalDate date, int leastFixes, double limitMeters) {
    play(files, date);

    assertThat(fixes).filteredOn(Fix::isAllSystems).hasSizeGreaterThanOrEqualTo(leastFixes);
    assertThat(offsetMeters(null)).isLessThan(limitMeters);
  }

  /** All these receivers stood still at their declared position. */
  private void play(String files, @Nullable LocalDate date) {
    Recording recording = Recording.of(files, date);
    declared = Objects.requireNonNull(recording.declared());
    Positioning positioning = new Positioning();
    recording.play(
        new SatelliteGeometry(),
        positioning,
        step -> {
          fixes.addAll(step.fixes());
          assertThat(positioning.isMoving()).as("moving at %s", step.epoch()).isFalse();
          assertThat(positioning.contradictsDeclared()).as("%s", step.epoch()).isFalse();
        });
  }

  private double offsetMeters(@Nullable GnssSystem system) {
    PositionScatter scatter = new PositionScatter();
    fixes.stream().filter(fix -> fix.system() == system).forEach(f -> scatter.add(f.position()));
    return scatter.mean().minus(declared).length();
  }
}
