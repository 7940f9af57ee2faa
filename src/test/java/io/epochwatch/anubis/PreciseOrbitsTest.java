package io.epochwatch.anubis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sp3.SampleSp3;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests SP3 precise orbits as input, both instead of navigation files and together with them. */
class PreciseOrbitsTest {
  private static final Scenario SCENARIO = Simulated.healthy().every(30);

  @TempDir static Path inputs;
  private static Simulated.Rinex files;
  private static Path sp3;
  @TempDir Path folder;

  /** The file is compressed, and its name does not show its format. */
  @BeforeAll
  static void simulate() throws IOException {
    files = Simulated.rinex(inputs, "SIMU", SCENARIO, 1800);
    Map<Satellite, Ephemeris> orbits = new TreeMap<>();
    Simulated.records(SCENARIO, 1800, Ephemeris.class)
        .forEach(each -> orbits.putIfAbsent(each.satellite(), each));
    sp3 = inputs.resolve("orbits.dat");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(sp3))) {
      out.write(
          SampleSp3.of(List.copyOf(orbits.values()), Simulated.START.plusSeconds(-4500), 14, 900)
              .getBytes(UTF_8));
    }
  }

  @Test
  void sp3AloneGivesPositionsElevationsAndExpectedCounts() throws IOException {
    Map<String, XtrRow> broadcast = rows(":inp:rinexn", files.navigation());
    Map<String, XtrRow> precise = rows(":inp:sp3", sp3);

    assertThat(precise.get("Estimated =XYZGPS").position().minus(SCENARIO.position()).length())
        .isLessThan(3);
    assertThat(precise.get("Elevation  GALELE 01:15:00").text())
        .isEqualTo(broadcast.get("Elevation  GALELE 01:15:00").text());
    assertThat(precise.get("Summary =TOTSUM").number(11))
        .isCloseTo(broadcast.get("Summary =TOTSUM").number(11), within(5.0));
    assertThat(precise.keySet()).noneMatch(id -> id.contains("HLT"));
  }

  @Test
  void sp3FillsTheHolesOfBroadcastOrbits() throws IOException {
    Path gps = folder.resolve("gps.nav");
    Cli.run("convert", files.navigation(), "--systems", "G", "-o", gps);
    Map<String, XtrRow> broadcast = rows(":inp:rinexn", gps);
    Map<String, XtrRow> both = rows(":inp:rinexn", gps, ":inp:sp3", sp3);

    assertThat(broadcast).doesNotContainKey("Estimated =XYZGAL");
    assertThat(both).containsKey("Estimated =XYZGAL");
    assertThat(both.get("Estimated =XYZGPS").text())
        .isEqualTo(broadcast.get("Estimated =XYZGPS").text());
  }

  @Test
  void checkAndConvertRecogniseSp3ByContent() throws IOException {
    String expected = Anubis.xtr(folder, files.observations(), ":inp:sp3", sp3);
    Path merged = folder.resolve("out.nav");
    Cli converted =
        Cli.run(
            "convert",
            files.observations(),
            sp3,
            files.navigation(),
            "--repair",
            "-o",
            folder.resolve("out.rnx"),
            "--nav-output",
            merged);

    assertThat(Cli.run("check", files.observations(), sp3, "--xtr", "-").out()).isEqualTo(expected);
    assertThat(Cli.run("check", files.observations(), "--nav", sp3, "--xtr", "-").out())
        .isEqualTo(expected);
    assertThat(converted.status()).as(converted.err()).isZero();
    assertThat(converted.err()).contains("SP3 orbits are left out of " + merged);
  }

  @Test
  void damageIsNamedWithItsLineAndTheReportIsStillWritten() throws IOException {
    Path damaged = folder.resolve("damaged.sp3");
    try (InputStream in = UnpackedFile.open(sp3)) {
      Files.writeString(
          damaged, new String(in.readAllBytes(), UTF_8).replaceFirst("(\nP.{10}).", "$1x"));
    }
    Cli run =
        Anubis.run(
            folder, ":inp:rinexo", files.observations(), ":inp:sp3", damaged, ":out:xtr", "-");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("damaged.sp3, line 6: ", "is not a number");
    assertThat(run.out()).contains("=XYZGPS");
  }

  /** As in {@code run}, where a file's records pass through Kafka and the engine's snapshots. */
  @Test
  void preciseOrbitsAreStoredAndRestoredExactly() {
    List<StationRecord> records = new ArrayList<>();
    InputSet.scan(List.of(files.observations()), List.of(sp3), ReadOptions.DEFAULT)
        .stations()
        .get(0)
        .read(records::add);
    StationEngine steady = new StationEngine("SIMU", event -> {});
    StationEngine restored = new StationEngine("SIMU", event -> {});
    for (StationRecord record : records) {
      steady.accept(record);
      if (record instanceof PreciseEphemeris) {
        assertThat(StationRecordSerde.fromBytes(StationRecordSerde.toBytes(record)))
            .isEqualTo(record);
      } else {
        restored = StationEngine.restore("SIMU", restored.snapshot(), event -> {});
      }
      restored.accept(record);
    }

    assertThat(records).hasAtLeastOneElementOfType(PreciseEphemeris.class);
    assertThat(restored.snapshot()).isEqualTo(steady.snapshot());
  }

  @Test
  void esbcGetsTheSameElevationsAndItsPositionFromSp3() throws IOException {
    Path day = Anubis.rinex("ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz");
    Path precise = SharedData.file("days/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz");
    Map<String, Double> ours = elevations(day, precise);
    Map<String, Double> broadcast =
        elevations(day, Anubis.rinex("ESBC00DNK_R_20201770000_01D_MN.rnx.gz"));
    ours.keySet().retainAll(broadcast.keySet());
    double largest =
        ours.keySet().stream()
            .mapToDouble(key -> Math.abs(ours.get(key) - broadcast.get(key)))
            .max()
            .orElseThrow();
    Map<String, XtrRow> rows =
        XtrRow.parse(Anubis.xtr(folder, day, ":inp:sp3", precise, ":gen:int", 900));
    double meters =
        rows.get("Estimated =XYZGPS")
            .position()
            .minus(rows.get("Header =XYZAPR").position())
            .length();

    System.out.println(
        "ESBC by SP3: "
            + ours.size()
            + " elevations within "
            + largest
            + " degrees, GPS position "
            + meters
            + " m");
    assertThat(ours).hasSizeGreaterThan(5_000);
    assertThat(largest).isLessThan(0.1);
    assertThat(meters).isLessThan(1.5);
  }

  /** By satellite and time, every five minutes. */
  private static Map<String, Double> elevations(Path day, Path orbits) {
    Map<String, Double> degrees = new HashMap<>();
    StationEngine engine =
        new StationEngine("ESBC", EngineOptions.of(EngineOptions.Scope.MEASUREMENTS), event -> {});
    engine.observe(
        checked -> {
          for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
            if (checked.sky().hasOrbit(slot)) {
              degrees.put(
                  checked.epoch().satellite(slot) + " " + checked.epoch().time(),
                  checked.sky().elevationDegrees(slot));
            }
          }
        });
    ReadOptions thinned =
        ReadOptions.DEFAULT.withFilter(
            new ObservationFilter(null, null, ObservationFilter.NONE.systems(), 300));
    InputSet.scan(List.of(day), List.of(orbits), thinned).stations().get(0).read(engine::accept);
    return degrees;
  }

  private Map<String, XtrRow> rows(Object... arguments) throws IOException {
    return XtrRow.parse(Anubis.xtr(folder, files.observations(), arguments));
  }
}
