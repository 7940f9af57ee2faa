package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.Simulated;
import io.epochwatch.Tools;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.Recorded;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.rinex.Texts;
import io.epochwatch.rtcm.RtcmEncoder;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests {@code convert}. Its output is compared with that of RTKLIB's convbin, and is read back by
 * RTKLIB and by our own reader.
 */
class ConvertCommandTest {
  @TempDir Path folder;

  private Path convert(Object... arguments) {
    Path output = folder.resolve("ours.rnx");
    Cli run =
        Cli.run(
            Stream.concat(Stream.of("convert", "--output", output), Stream.of(arguments))
                .toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return output;
  }

  private Path convbin(Path input, Object... options) throws Exception {
    Path output = folder.resolve("theirs.rnx");
    Tools.run(
        "convbin",
        Stream.concat(
                Stream.of(options), Stream.of("-v", "3.04", "-od", "-os", "-o", output, input))
            .toArray());
    return output;
  }

  /** The printed values by epoch, satellite and type, cut from the text with none of our code. */
  private static Map<String, String> printed(Path file) throws IOException {
    Map<Character, List<String>> types = new HashMap<>();
    Map<String, String> values = new HashMap<>();
    List<String> continued = new ArrayList<>();
    String time = "";
    for (String line : Files.readAllLines(file, StandardCharsets.ISO_8859_1)) {
      if (line.contains("SYS / # / OBS TYPES")) {
        continued =
            line.charAt(0) == ' '
                ? continued
                : types.computeIfAbsent(line.charAt(0), c -> new ArrayList<>());
        continued.addAll(List.of(line.substring(6, 60).strip().split(" ")));
      } else if (line.startsWith(">")) {
        time = line.charAt(31) == '0' ? line.substring(2, 29).replace(' ', '0') : "";
      } else if (!time.isEmpty()) {
        for (int at = 3; at + 14 <= line.length(); at += 16) {
          String value = line.substring(at, at + 14).strip();
          if (!value.isEmpty() && Double.parseDouble(value) != 0) {
            values.put(time + line.substring(0, 3) + types.get(line.charAt(0)).get(at / 16), value);
          }
        }
      }
    }
    return values;
  }

  private static void assertSameValues(Path ours, Path theirs) throws IOException {
    Map<String, String> expected = printed(theirs);
    Map<String, String> actual = printed(ours);
    assertThat(expected.size()).isGreaterThan(1000);
    assertThat(
            expected.entrySet().stream()
                .filter(e -> !e.getValue().equals(actual.get(e.getKey())))
                .limit(5))
        .isEmpty();
    // convbin loses the odd epoch at a capture's ends.
    assertThat(actual.size()).isCloseTo(expected.size(), withinPercentage(3));
  }

  @ParameterizedTest
  @CsvSource({
    "trimble_netr9_STR24_dropped_packets,2018-07-12",
    "novatel_oem729_msm7_navic,2022-12-13",
    "legacy_gps_glo_2009,2009-12-18",
    "swift_piksi_5hz_msm5,2019-01-15"
  })
  void aCaptureIsPrintedAsConvbinPrintsIt(String name, String date) throws Exception {
    Path capture = SharedData.file("rtcm/" + name + ".rtcm3");

    assertSameValues(
        convert(capture, "--date", date),
        convbin(capture, "-r", "rtcm3", "-tr", date.replace('-', '/'), "12:00:00"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rtcm/trimble_alloy_http_plain.rtcm3",
        "rinex/delf0010.21d",
        "rinex/ACOR00ESP_R_20213550000_01D_30S_MO.crx"
      })
  void convbinReadsOurOutputBack(String name) throws Exception {
    Path ours = convert(SharedData.file(name));

    assertThat(printed(convbin(ours, "-r", "rinex")).equals(printed(ours))).isTrue();
    assertThat(printed(ours).size()).isGreaterThan(5000);
  }

  @Test
  void aSimulatedCaptureKeepsItsValuesAndEphemerides() throws IOException {
    Path capture = Simulated.capture(folder, "SIM", Simulated.healthy(), 10);
    Path navigation = folder.resolve("ours.nav");
    Recorded before = Recorded.of(capture);

    List<Epoch> after = Recorded.of(convert(capture, "--nav-output", navigation)).epochs();

    assertThat(after).hasSize(10);
    for (int index = 0; index < after.size(); index++) {
      Simulated.assertAlike(after.get(index), before.epochs().get(index));
    }
    assertThat(ephemerides(navigation))
        .extracting(Ephemeris::satellite)
        .isNotEmpty()
        .hasSameElementsAs(before.all(Ephemeris.class).stream().map(Ephemeris::satellite).toList());
  }

  @Test
  void repairTakesOutAClockJumpAndSaysSo() throws IOException {
    Scenario jumping = Simulated.healthy().with(Fault.at(20, new Effect.ClockReset(1, true, true)));
    Path capture = Simulated.capture(folder, "SIM", jumping, 40);
    Path repaired = folder.resolve("repaired.rnx");

    Cli run = Cli.run("convert", capture, "--repair", "-o", repaired);

    assertThat(run.err()).contains("Clock jumps removed: 1.");
    assertThat(CheckCommandTest.station(capture).get("clockJumps").asInt()).isOne();
    assertThat(CheckCommandTest.station(repaired).get("clockJumps").asInt()).isZero();
  }

  @Test
  void hatanakaGivesTheValuesOfTheUncompressedFile() throws IOException {
    String name = "rinex/ACOR00ESP_R_20213550000_01D_30S_MO";

    assertSameValues(convert(SharedData.file(name + ".crx")), SharedData.file(name + ".rnx"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"york0440.15d", "GEOP092I.24o.gz", "KMS300DNK_R_20221591000_01H_30S_MO.crx"})
  void rinexOfAnyVersionKeepsItsEpochsFlagsAndEquipment(String name) {
    Recorded before = Recorded.of(SharedData.file("rinex/" + name));

    Recorded after = Recorded.of(convert(SharedData.file("rinex/" + name)));

    assertThat(after.epochs()).isEqualTo(before.epochs());
    assertThat(after.all(StationMetadata.class).get(0))
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-4, Double.class)
        .isEqualTo(before.all(StationMetadata.class).get(0));
  }

  @Test
  void rtklibFindsTheStationFromOurObservationsAndEphemerides() throws Exception {
    Path capture = SharedData.file("rtcm/trimble_alloy_http_plain.rtcm3");
    Path navigation = folder.resolve("ours.nav");
    Path solutions = folder.resolve("solutions");
    Vector3 declared =
        Recorded.of(capture).all(StationMetadata.class).stream()
            .map(StationMetadata::position)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow();

    Tools.run(
        "rnx2rtkp",
        "-p",
        0,
        "-e",
        "-o",
        solutions,
        convert(capture, "--nav-output", navigation),
        navigation);

    List<String> lines = Files.readAllLines(solutions);
    String[] last = lines.get(lines.size() - 1).split(" +", -1);
    Vector3 found =
        new Vector3(
            Double.parseDouble(last[2]), Double.parseDouble(last[3]), Double.parseDouble(last[4]));
    // RTKLIB's defaults leave out the atmosphere.
    assertThat(found.minus(declared).length()).isLessThan(40);
  }

  @Test
  void aNavigationFileKeepsItsEphemerides() {
    Path file = SharedData.file("rinex/KMS300DNK_R_20221591000_01H_MN.rnx.gz");

    assertThat(ephemerides(convert(file))).containsExactlyInAnyOrderElementsOf(ephemerides(file));
  }

  private static List<Ephemeris> ephemerides(Path file) {
    return InputSet.scan(List.of(file), List.of(), ReadOptions.DEFAULT).navigation().records();
  }

  @Test
  void filtersKeepASpanSomeSystemsAndAnInterval() throws IOException {
    Path file = Simulated.rinex(folder, "SIM", Simulated.healthy().every(60), 1500).observations();

    List<Epoch> epochs =
        Recorded.of(
                convert(
                    file,
                    "--from",
                    "2025-03-05T01:10",
                    "--to",
                    "2025-03-05T01:20",
                    "--interval",
                    300,
                    "--systems",
                    "R"))
            .epochs();

    assertThat(epochs)
        .extracting(epoch -> epoch.time().secondOfDay())
        .containsExactly(4200.0, 4500.0);
    assertThat(epochs.get(0).satellite(0).system()).isEqualTo(GnssSystem.GLONASS);
  }

  @Test
  void aDamagedFileIsWrittenAsFarAsItGoesAndMarked() {
    Path output = folder.resolve("part.rnx");

    Cli run =
        Cli.run(
            "convert",
            SharedData.file("rinex/hubu00DEU_R_20230931500_01H_30S_MO.crx"),
            "-o",
            output);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("line 1263", "(partial)");
    assertThat(output).content().contains("PARTIAL");
    assertThat(Recorded.of(output).epochs()).hasSize(25);
  }

  /** A capture without the messages from which the GPS week could be learnt. */
  private static byte[] observationsAlone() {
    RtcmEncoder encoder = new RtcmEncoder(0, 7, LeapSeconds.BUILT_IN);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Simulated.records(Simulated.healthy(), 5, Epoch.class)
        .forEach(epoch -> bytes.writeBytes(encoder.encode(epoch)));
    return bytes.toByteArray();
  }

  @Test
  void aRefusalLeavesEveryFileAsItWas() throws IOException {
    Path input = Files.writeString(folder.resolve("in.rnx"), Texts.file("ESBC", 0));
    Path output = Files.writeString(folder.resolve("out.rnx"), "earlier");

    Cli ontoInput = Cli.run("convert", input, "-o", input);
    Cli undated =
        Cli.run(
            "convert",
            Files.write(folder.resolve("undated.rtcm3"), observationsAlone()),
            "-o",
            output);
    Cli two =
        Cli.run(
            "convert",
            input,
            Files.writeString(folder.resolve("other.rnx"), Texts.file("DELF", 0)),
            "-o",
            output);

    assertThat(List.of(ontoInput, undated, two)).extracting(Cli::status).containsOnly(2);
    assertThat(ontoInput.err()).contains("is one of the inputs");
    assertThat(undated.err()).contains("--date YYYY-MM-DD");
    assertThat(two.err()).contains("--station NAME");
    assertThat(input).hasContent(Texts.file("ESBC", 0));
    assertThat(output).hasContent("earlier");
  }
}
