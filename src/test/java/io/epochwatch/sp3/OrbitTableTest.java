package io.epochwatch.sp3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.orbit.EphemerisStore;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.SampleOrbits;
import io.epochwatch.orbit.SatelliteState;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Writes one simulated orbit as SP3 files, reads and interpolates them, and compares the result
 * with that orbit. A file has 24 epochs at 15 minutes unless a test says otherwise.
 */
class OrbitTableTest {
  private static final GpsTime START = SampleOrbits.NOON;
  private static final KeplerEphemeris TRUTH = SampleOrbits.kepler("G07", START);
  private static final String SOUND = SampleSp3.of(List.of(TRUTH), START, 24, 900);

  /** The position line of the thirteenth epoch, three hours in. */
  private static final int MIDDLE_LINE = 4 + 2 * 13;

  private final List<Sp3File.Damage> damage = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"900, 24", "300, 72", "30, 715"})
  void followsTheOrbitAndTheClockFromEndToEnd(int step, int epochs) {
    List<Ephemeris> orbits = read(SampleSp3.of(List.of(TRUTH), START, epochs, step));

    for (int seconds = 0; seconds <= step * (epochs - 1); seconds += 70) {
      GpsTime time = START.plusSeconds(seconds);
      SatelliteState ours = Orbits.state(at(orbits, seconds), time);
      SatelliteState truth = Orbits.state(TRUTH, time);
      assertThat(errorMeters(orbits, seconds)).isLessThan(0.02);
      assertThat(ours.velocity().minus(truth.velocity()).length()).isLessThan(1e-3);
      assertThat(ours.clockSeconds()).isCloseTo(truth.clockSeconds(), within(1e-10));
    }
    assertThat(damage).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void reachesOneStepPastAFilesEndAndJoinsTheNextFileInAnyOrder() {
    String next = SampleSp3.of(List.of(TRUTH), START.plusSeconds(24 * 900), 72, 300);
    String nextAlike = SampleSp3.of(List.of(TRUTH), START.plusSeconds(24 * 900), 24, 900);
    int seam = 24 * 900 - 200;

    assertThat(errorMeters(read(SOUND), seam)).isBetween(0.01, 2.0);
    assertThat(at(read(SOUND), 24 * 900 + 1)).isNull();
    assertThat(errorMeters(read(SOUND, next), seam)).isLessThan(0.005);
    assertThat(read(next, SOUND)).isEqualTo(read(SOUND, next));
    assertThat(read(SOUND + nextAlike)).isEqualTo(read(SOUND, nextAlike));
    assertThat(read(SOUND, SOUND)).isEqualTo(read(SOUND));
  }

  @ParameterizedTest
  @CsvSource({
    "GAL, 0",
    "QZS, 0",
    "IRN, 0",
    "ccc, 0",
    "BDT, -14",
    "TAI, 19",
    "UTC, -18",
    "GLO, -18"
  })
  void everyTimeSystemGivesTheSameOrbit(String name, int aheadSeconds) {
    assertThat(read(SampleSp3.of(List.of(TRUTH), START, 24, 900, name, aheadSeconds)))
        .isEqualTo(read(SOUND));
  }

  @Test
  void clocksAreNotInterpolatedFromOneFileToTheNext() {
    // The next file's clocks have a reference that differs by about 1 µs.
    String next =
        Pattern.compile("(?m)^(P.{45})(.{14})$")
            .matcher(SampleSp3.of(List.of(TRUTH), START.plusSeconds(24 * 900), 24, 900))
            .replaceAll(
                line ->
                    line.group(1)
                        + String.format(
                            Locale.ROOT, "%14.6f", Double.parseDouble(line.group(2)) + 1));

    for (List<Ephemeris> orbits :
        List.of(read(SOUND, next), read(next, SOUND), read(SOUND + next))) {
      for (int seconds : new int[] {24 * 900 - 100, 24 * 900 + 100}) {
        GpsTime time = START.plusSeconds(seconds);
        assertThat(
                Orbits.state(at(orbits, seconds), time).clockSeconds()
                    - Orbits.state(TRUTH, time).clockSeconds())
            .isCloseTo(seconds < 24 * 900 ? 0 : 1e-6, within(2e-10));
      }
    }
  }

  @Test
  void anUnknownTimeSystemIsRefusedAtItsLine() {
    assertThatThrownBy(() -> read(SOUND.replace("cc GPS", "cc XYZ")))
        .hasMessageContaining("no position");
    assertThat(damage).singleElement().asString().contains("line=2", "time system 'XYZ'");
  }

  @Test
  void olderVersionsAndFilesAsPeopleSaveThemReadAlike() {
    for (String saved :
        List.of(
            SOUND.replace("#dP", "#aP").replace("PG07", "P  7"),
            SOUND.replace("\n", "\r\n"),
            SOUND.replace("\n", "\r"),
            "\ufeff" + SOUND.replace("\n", "  \n\n"),
            SOUND.replace("EOF\n", ""),
            SOUND.replace(" ", "\u00a0"),
            SOUND.replace("\n*", "\nVG07 1 2 3 4\nEP 1 2\n*"))) {
      assertThat(Sp3File.recognises(saved.getBytes(UTF_8))).isTrue();
      assertThat(read(saved)).isEqualTo(read(SOUND));
    }
    assertThat(damage).isEmpty();
  }

  @Test
  void aMissingPositionLeavesAGapAndItsNeighboursStayAccurate() {
    List<Ephemeris> orbits =
        read(edited(line -> "PG07" + "      0.000000".repeat(3) + " 999999.999999"));

    assertThat(at(orbits, 10_800 - 800)).isNull();
    assertThat(at(orbits, 10_800 + 800)).isNull();
    assertThat(errorMeters(orbits, 10_800 - 1000)).isLessThan(0.02);
    assertThat(errorMeters(orbits, 10_800 + 1000)).isLessThan(0.02);
    assertThat(warnings).containsExactly("positions marked as missing: 1");
  }

  @Test
  void aMissingClockOrAJumpGivesAPositionButNoClock() {
    String clockless = edited(line -> line.substring(0, 46) + " 999999.999999");
    List<Ephemeris> missing = read(clockless);
    List<Ephemeris> jumped = read(edited(line -> line + " ".repeat(14) + "E"));

    assertThat(Stream.of(9_000, 10_000, 11_000, 12_000).map(t -> Orbits.canRange(at(missing, t))))
        .containsExactly(true, false, false, true);
    assertThat(Stream.of(9_000, 10_000, 11_000).map(t -> Orbits.canRange(at(jumped, t))))
        .containsExactly(true, false, true);
    assertThat(Orbits.isHealthy(at(missing, 10_000))).isTrue();
    assertThat(errorMeters(missing, 10_000)).isLessThan(0.005);
    assertLikeTheSoundFile(read(clockless, SOUND));
  }

  /** Next to a value from another file the clock is extrapolated, so it is only nearly the same. */
  private void assertLikeTheSoundFile(List<Ephemeris> orbits) {
    assertThat(orbits)
        .usingRecursiveComparison()
        .withEqualsForFields(
            (Double a, Double b) -> Math.abs(a - b) < 1e-10, "clockBias", "clockDrift")
        .isEqualTo(read(SOUND));
  }

  @Test
  void noPolynomialCrossesAManoeuvre() {
    List<Ephemeris> orbits = read(edited(line -> line + " ".repeat(18) + "M"));

    assertThat(at(orbits, 10_000)).isNull();
    assertThat(errorMeters(orbits, 9_800)).isLessThan(0.02);
    assertThat(errorMeters(orbits, 10_900)).isLessThan(0.02);
  }

  @Test
  void aMeasuredValueReplacesAPrediction() {
    String predicted =
        edited(line -> line.substring(0, 16) + "99" + line.substring(18) + " ".repeat(19) + "P");

    assertThat(errorMeters(read(predicted), 10_800)).isBetween(0.002, 0.1);
    assertLikeTheSoundFile(read(predicted, SOUND));
  }

  @Test
  void aWrongDigitOrAShortTableGivesNoOrbitAndAWarning() {
    List<Ephemeris> orbits =
        read(
            edited(
                line ->
                    line.substring(0, 8)
                        + (line.charAt(8) == '1' ? '2' : '1')
                        + line.substring(9)));

    assertThat(at(orbits, 10_700)).isNull();
    assertThat(read(SampleSp3.of(List.of(TRUTH), START, 7, 900))).isEmpty();
    assertThat(String.join("\n", warnings))
        .containsSubsequence("no smooth orbit", "G07", "too few", "G07");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "PG07  12345.6x8901  12345.678901  12345.678901    100.000000|is not a number",
        "PG07  12345.678901  12345.67|is cut short",
        "PG07    345.678901    345.678901    345.678901    100.000000|cannot be 599 km from",
        "P?07  12345.678901  12345.678901  12345.678901    100.000000|is not a satellite",
        "*  2024 13  3 15  0  0.00000000|is not a date",
        "*  2024  1  3 12  0  0.00000000|comes a second time",
        "<html>|is out of place"
      })
  void damageIsNamedWithItsLineAndReadingGoesOn(String line, String cause) {
    List<Ephemeris> orbits = read(edited(old -> line));

    assertThat(damage).singleElement().asString().contains("line=" + MIDDLE_LINE + ",", cause);
    assertThat(errorMeters(orbits, 15_000)).isLessThan(0.02);
  }

  @Test
  void aCutFileAndAnEndlessLineAreNamedAndWhatCameBeforeIsKept() {
    String start = SOUND.substring(0, SOUND.indexOf("*  2024  1  3 15  0"));

    assertThat(errorMeters(read(start), 5_000)).isLessThan(0.02);
    assertThat(errorMeters(read(start + "x".repeat(5_000)), 5_000)).isLessThan(0.02);
    assertThat(damage.toString())
        .containsSubsequence("cut short, in epoch 12 of 24", "limit of 1024 bytes");
  }

  private static String edited(UnaryOperator<String> change) {
    List<String> lines = new ArrayList<>(SOUND.lines().toList());
    lines.set(MIDDLE_LINE - 1, change.apply(lines.get(MIDDLE_LINE - 1)));
    return String.join("\n", lines);
  }

  private List<Ephemeris> read(String... files) {
    OrbitTable table = new OrbitTable();
    for (String text : files) {
      Sp3File file =
          new Sp3File(new ByteArrayInputStream(text.getBytes(UTF_8)), LeapSeconds.BUILT_IN);
      damage.addAll(file.damage());
      warnings.addAll(file.warnings());
      table.add(file);
    }
    List<Ephemeris> orbits = new ArrayList<>();
    warnings.addAll(table.interpolate(orbits::add));
    return orbits;
  }

  private static Ephemeris at(List<Ephemeris> orbits, int seconds) {
    EphemerisStore store = new EphemerisStore();
    orbits.forEach(store::add);
    return store.nearest(TRUTH.satellite(), START.plusSeconds(seconds));
  }

  private static double errorMeters(List<Ephemeris> orbits, int seconds) {
    GpsTime time = START.plusSeconds(seconds);
    return Orbits.state(at(orbits, seconds), time)
        .position()
        .minus(Orbits.state(TRUTH, time).position())
        .length();
  }
}
