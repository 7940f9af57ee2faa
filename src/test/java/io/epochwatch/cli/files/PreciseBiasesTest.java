package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.orbit.EphemerisStore;
import io.epochwatch.sp3.SampleSp3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks ESBC with SP3 orbits alone, which give no group delays. They are made from its broadcast
 * ephemerides, with BeiDou's clocks moved from B3I to the ionosphere-free combination of B1I and
 * B3I, as analysis centres give them. The receiver has no B3I of several satellites.
 */
class PreciseBiasesTest {
  @TempDir Path folder;

  @Test
  void satellitesWithoutTheBandsOfTheClockDoNotSpoilTheFixAndAreNotBlamed() throws IOException {
    Path broadcast = SharedData.file("rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz");
    GpsTime middle = GpsTime.parse("2020-06-25T20:00:00");
    EphemerisStore store = new EphemerisStore();
    InputSet.scan(List.of(), List.of(broadcast), ReadOptions.DEFAULT)
        .navigation()
        .recordsOf(Set.of(GnssSystem.BEIDOU))
        .forEach(store::add);
    List<KeplerEphemeris> orbits =
        store.satellites().stream()
            .map(satellite -> store.select(satellite, middle))
            .filter(Objects::nonNull)
            .map(ephemeris -> withIonosphereFreeClock((KeplerEphemeris) ephemeris))
            .toList();
    Path sp3 =
        Files.writeString(
            folder.resolve("a.sp3"), SampleSp3.of(orbits, middle.plusSeconds(-3600), 9, 900));

    Checked checked =
        Checked.of(
            folder,
            SharedData.file("rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz"),
            "--nav",
            sp3,
            "--systems",
            "C",
            "--from",
            middle.plusSeconds(-3600),
            "--to",
            middle.plusSeconds(3600));

    // Broadcast orbits give 2.2 m, and equal weights for all satellites give 10 m.
    String[] row =
        checked
            .run()
            .out()
            .lines()
            .filter(line -> line.startsWith("  All "))
            .findFirst()
            .orElseThrow()
            .split(" +", -1);
    assertThat(Double.parseDouble(row[8])).as("SD up").isBetween(1.0, 3.0);
    assertThat(checked.says("SP3 orbits give no group delays").run().out())
        .doesNotContain("disagree");
  }

  private static KeplerEphemeris withIonosphereFreeClock(KeplerEphemeris orbit) {
    double gamma = Math.pow(1561.098 / 1268.52, 2);
    KeplerEphemeris.Clock clock = orbit.clock();
    double bias = clock.bias() - clock.groupDelay() * gamma / (gamma - 1);
    return new KeplerEphemeris(
        orbit.satellite(),
        orbit.message(),
        orbit.referenceTime(),
        orbit.issue(),
        orbit.health(),
        orbit.accuracyMeters(),
        new KeplerEphemeris.Clock(
            clock.referenceTime(), clock.issue(), bias, clock.drift(), clock.driftRate(), 0, 0),
        orbit.elements(),
        orbit.harmonics());
  }
}
