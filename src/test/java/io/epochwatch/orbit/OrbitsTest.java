package io.epochwatch.orbit;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;
import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.navigation.Navigation;
import io.epochwatch.input.unpack.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compares satellite positions and clocks with RTKLIB's, on a day of the IGS's merged navigation
 * data, which has all seven systems.
 */
class OrbitsTest {
  private static final String NAVIGATION = "rinex/BRDC00IGS_R_20240010000_01D_MN.rnx.gz";
  private static final Pattern TRACE =
      Pattern.compile(
          "(\\S+) (\\d\\d:\\d\\d):\\S+ sat= *(\\d+) rs= *(\\S+) +(\\S+) +(\\S+) dts= *(\\S+)");

  /** Every made-up code is this long, so each signal left 0.1 s before its time tag. */
  private static final double CODE_METERS = 100 * LIGHT_MILLISECOND;

  /** The order in which Debian's RTKLIB numbers satellites, and how many of each system. */
  private static final String RTKLIB_SYSTEMS = "GREJCIS";

  private static final int[] RTKLIB_COUNTS = {32, 27, 36, 10, 63, 14, 39};

  private static Map<Satellite, List<Ephemeris>> bySatellite = Map.of();

  @BeforeAll
  static void read() {
    bySatellite =
        Recording.ephemerides(NAVIGATION).stream()
            .filter(EphemerisCheck::isPlausible)
            .collect(Collectors.groupingBy(Ephemeris::satellite));
  }

  @Test
  void positionsAndClocksEqualRtklibsInEverySystem(@TempDir Path folder) throws Exception {
    Map<GnssSystem, DoubleSummaryStatistics> positions = new EnumMap<>(GnssSystem.class);
    Map<GnssSystem, DoubleSummaryStatistics> clocks = new EnumMap<>(GnssSystem.class);
    Path navigation = unpacked(SharedData.file(NAVIGATION), folder.resolve("day.nav"));
    String trace = rtklibTrace(folder, everySatelliteObserved(), "", navigation);
    for (Matcher line = TRACE.matcher(trace); line.find(); ) {
      Satellite satellite = rtklibSatellite(Integer.parseInt(line.group(3)));
      Vector3 theirs = new Vector3(number(line, 4), number(line, 5), number(line, 6));
      double clockSeconds = number(line, 7) * 1e-9;
      GpsTime minute = GpsTime.parse(line.group(1).replace('/', '-') + "T" + line.group(2));
      GpsTime sent = minute.plusSeconds(30 - CODE_METERS / SPEED_OF_LIGHT - clockSeconds);
      SatelliteState ours = nearestTo(theirs, clockSeconds, satellite, sent);
      if (theirs.length() > 0 && ours != null) {
        positions
            .computeIfAbsent(satellite.system(), s -> new DoubleSummaryStatistics())
            .accept(ours.position().minus(theirs).length());
        clocks
            .computeIfAbsent(satellite.system(), s -> new DoubleSummaryStatistics())
            .accept(Math.abs(ours.clockSeconds() - clockSeconds) * SPEED_OF_LIGHT);
      }
    }

    assertThat(positions).containsOnlyKeys(GnssSystem.ALL);
    for (GnssSystem system : GnssSystem.ALL) {
      DoubleSummaryStatistics position = Objects.requireNonNull(positions.get(system));
      assertThat(position.getCount()).as("%s", system).isGreaterThan(20);
      assertThat(position.getMax()).as("%s", system).isLessThan(0.005);
      assertThat(Objects.requireNonNull(clocks.get(system)).getMax()).isLessThan(0.001);
    }
  }

  @Test
  void preciseOrbitsEqualRtklibsAlsoAtAndPastTheEndsOfTheFile(@TempDir Path folder)
      throws Exception {
    Path sp3 = SharedData.file("days/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz");
    Map<Satellite, List<Ephemeris>> precise =
        new Navigation(
                List.of(InputFile.probe(StoredFile.of(sp3), ReadOptions.DEFAULT)),
                ReadOptions.DEFAULT)
            .records().stream().collect(Collectors.groupingBy(Ephemeris::satellite));
    StringBuilder observed = new StringBuilder(observationHeader());
    for (int minute : new int[] {0, 7, 22, 50, 200, 451, 722, 1003, 1290, 1385, 1417, 1426, 1437}) {
      for (int system = 0; system < 3; system++) {
        observed.append(epoch("2020 06 25", minute + system, system));
      }
    }
    String trace =
        rtklibTrace(
            folder,
            observed.toString(),
            "pos1-sateph=precise\n",
            unpacked(
                SharedData.file("rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz"),
                folder.resolve("day.nav")),
            unpacked(sp3, folder.resolve("day.sp3")));

    DoubleSummaryStatistics positions = new DoubleSummaryStatistics();
    DoubleSummaryStatistics clocks = new DoubleSummaryStatistics();
    for (Matcher line = TRACE.matcher(trace); line.find(); ) {
      Vector3 theirs = new Vector3(number(line, 4), number(line, 5), number(line, 6));
      if (theirs.length() > 0) {
        double clockSeconds = number(line, 7) * 1e-9;
        GpsTime minute = GpsTime.parse(line.group(1).replace('/', '-') + "T" + line.group(2));
        GpsTime sent = minute.plusSeconds(30 - CODE_METERS / SPEED_OF_LIGHT - clockSeconds);
        Ephemeris orbit =
            precise.get(rtklibSatellite(Integer.parseInt(line.group(3)))).stream()
                .filter(each -> Orbits.covers(each, sent))
                .findFirst()
                .orElseThrow();
        SatelliteState ours = Orbits.state(orbit, sent);
        positions.accept(ours.position().minus(theirs).length());
        // Past the last epoch RTKLIB has no precise clock, and takes the broadcast one.
        if (minute.isBefore(GpsTime.parse("2020-06-25T23:45:00"))) {
          clocks.accept(Math.abs(ours.clockSeconds() - clockSeconds) * SPEED_OF_LIGHT);
        }
      }
    }

    System.out.println("SP3 against RTKLIB, metres: positions " + positions + ", clocks " + clocks);
    assertThat(positions.getCount()).isGreaterThan(400);
    assertThat(positions.getMax()).isLessThan(0.01);
    assertThat(clocks.getMax()).isLessThan(0.01);
  }

  @Test
  void velocityIsTheRateOfPosition() {
    for (List<Ephemeris> list : bySatellite.values()) {
      Ephemeris ephemeris = list.get(0);
      GpsTime time = ephemeris.referenceTime().plusSeconds(500);
      Vector3 moved =
          Orbits.state(ephemeris, time.plusSeconds(0.5))
              .position()
              .minus(Orbits.state(ephemeris, time.plusSeconds(-0.5)).position());
      assertThat(moved.minus(Orbits.state(ephemeris, time).velocity()).length()).isLessThan(1e-4);
    }
  }

  /** RTKLIB does not say which ephemeris it chose; any other is decimetres away. */
  private static @Nullable SatelliteState nearestTo(
      Vector3 position, double clockSeconds, Satellite satellite, GpsTime time) {
    List<Ephemeris> candidates = bySatellite.getOrDefault(satellite, List.of());
    if (candidates.stream().noneMatch(ephemeris -> Orbits.covers(ephemeris, time))) {
      return null;
    }
    return candidates.stream()
        .filter(e -> Math.abs(time.secondsSince(e.referenceTime())) < 4 * 3_600)
        .map(ephemeris -> Orbits.state(ephemeris, time))
        .min(
            Comparator.comparingDouble(
                state ->
                    state.position().minus(position).length()
                        + Math.abs(state.clockSeconds() - clockSeconds) * SPEED_OF_LIGHT))
        .orElseThrow();
  }

  private static Path unpacked(Path packed, Path plain) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(packed))) {
      Files.copy(in, plain);
    }
    return plain;
  }

  private static String rtklibTrace(Path folder, String observed, String settings, Path... orbits)
      throws IOException, InterruptedException {
    Path observations = Files.writeString(folder.resolve("day.obs"), observed);
    Path options = Files.writeString(folder.resolve("options"), "pos1-navsys=127\n" + settings);
    Stream<Object> words =
        Stream.of("-k", options, "-p", 0, "-x", 4, "-o", folder.resolve("out"), observations);
    Tools.run("rnx2rtkp", Stream.concat(words, Stream.of(orbits)).toArray());
    return Files.readAllLines(folder.resolve("out.trace"), StandardCharsets.ISO_8859_1).stream()
        .filter(line -> line.contains(" rs="))
        .collect(Collectors.joining("\n"));
  }

  /** One system an epoch, since RTKLIB takes only so many satellites at once. */
  private static String everySatelliteObserved() {
    StringBuilder text = new StringBuilder(observationHeader());
    for (int hour = 1; hour < 24; hour += 2) {
      for (int system = 0; system < RTKLIB_COUNTS.length; system++) {
        text.append(epoch("2024 01 01", 62 * hour + system, system));
      }
    }
    return text.toString();
  }

  private static String observationHeader() {
    StringBuilder text = new StringBuilder();
    text.append(header("     3.04           OBSERVATION DATA    M", "RINEX VERSION / TYPE"));
    for (String type : "G C1C,R C1C,E C1C,J C1C,C C2I,I C5A,S C1C".split(",", -1)) {
      text.append(header(type.replace(" ", "    1 "), "SYS / # / OBS TYPES"));
    }
    return text.append(header("", "END OF HEADER")).toString();
  }

  private static String epoch(String date, int minuteOfDay, int system) {
    int first = 1 + Arrays.stream(RTKLIB_COUNTS, 0, system).sum();
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "> %s %02d %02d 30.0000000  0%3d\n",
                date,
                minuteOfDay / 60,
                minuteOfDay % 60,
                RTKLIB_COUNTS[system]));
    for (int number = first; number < first + RTKLIB_COUNTS[system]; number++) {
      text.append(String.format(Locale.ROOT, "%s%14.3f\n", rtklibSatellite(number), CODE_METERS));
    }
    return text.toString();
  }

  private static String header(String content, String label) {
    return content + " ".repeat(60 - content.length()) + label + "\n";
  }

  private static Satellite rtklibSatellite(int number) {
    int system = 0;
    int rest = number;
    while (rest > RTKLIB_COUNTS[system]) {
      rest -= RTKLIB_COUNTS[system++];
    }
    char letter = RTKLIB_SYSTEMS.charAt(system);
    return Satellite.of(
        Objects.requireNonNull(GnssSystem.ofLetter(letter)), letter == 'S' ? rest + 19 : rest);
  }

  private static double number(Matcher line, int group) {
    return Double.parseDouble(line.group(group));
  }
}
