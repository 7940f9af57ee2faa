package io.epochwatch.rinex;

import static io.epochwatch.rinex.Texts.GPS_TYPES;
import static io.epochwatch.rinex.Texts.epoch;
import static io.epochwatch.rinex.Texts.fields;
import static io.epochwatch.rinex.Texts.format;
import static io.epochwatch.rinex.Texts.header;
import static io.epochwatch.rinex.Texts.line;
import static io.epochwatch.rinex.Texts.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the Hatanaka reader on the edge cases of the format. {@code ManifestTest} compares real
 * files with the output of crx2rnx.
 */
class HatanakaTest {
  private static final String PLAIN = header("3.04", GPS_TYPES);
  private static final String COMPACT = compact("3.0") + PLAIN;
  private static final String FIRST = "> 2020 06 25 00 00  0.0000000  0  1      G05\n\n";
  private static final List<String> TYPES =
      List.of("C1", "L1", "D1", "S1", "P2", "L2", "D2", "S2", "C5", "L5", "S5");

  private static String compact(String version) {
    return line(version + "                 COMPACT RINEX FORMAT", "CRINEX VERS   / TYPE")
        + line("RNX2CRX", "CRINEX PROG / DATE");
  }

  /** The changed characters of an epoch line that moves to this second. */
  private static String toSecond(int second) {
    return " ".repeat(20) + second + "\n\n";
  }

  @Test
  void differencesRiseToTheThirdOrderThroughTinyNegativeValues() {
    String text =
        COMPACT
            + FIRST
            + "3&1000 3&-1\n"
            + toSecond(1)
            + "10 -8\n"
            + toSecond(2)
            + "5 -82\n"
            + toSecond(3)
            + "1 -728\n"
            + toSecond(4)
            + "0 2710\n";

    List<Epoch> epochs = read(text).epochs();

    assertThat(epochs)
        .extracting(e -> e.codeMeters(0))
        .containsExactly(1.0, 1.01, 1.025, 1.046, 1.073);
    assertThat(epochs)
        .extracting(e -> e.phaseCycles(0))
        .containsExactly(-0.001, -0.009, -0.099, -0.999, 0.001);
  }

  /** In plain text, 5 and 10 types just fill their lines, and 13 satellites need a second one. */
  @ParameterizedTest
  @ValueSource(ints = {4, 5, 6, 10, 11})
  void version1MatchesPlainTextWhereLinesAreExactlyFull(int types) {
    String names =
        TYPES.stream().limit(types).map(type -> "    " + type).collect(Collectors.joining());
    String label = "# / TYPES OF OBSERV";
    String list = format("%6d", types) + names;
    String header =
        header(
            "2.11",
            types <= 9
                ? line(list, label)
                : line(list.substring(0, 60), label) + line("      " + list.substring(60), label));
    String twelve = "G01G02G03G04G05G06G07G08G09G10G11G12";
    StringBuilder plain = new StringBuilder(header);
    StringBuilder compact = new StringBuilder(compact("1.0") + header);
    for (int second = 0; second < 2; second++) {
      plain.append(format(" 20  6 25  0  0  %d.0000000  0 13%s\n%35s\n", second, twelve, "G13"));
      compact.append(
          second == 0
              ? "&20  6 25  0  0  0.0000000  0 13" + twelve + "G13\n\n"
              : " ".repeat(17) + "1\n\n");
      for (int satellite = 1; satellite <= 13; satellite++) {
        double[] values = new double[types];
        for (int type = 0; type < types; type++) {
          int start = 1000 * satellite + type;
          values[type] = (start - 7 * second) / 1000.0;
          compact.append(second == 0 ? "3&" + start : "-7").append(type == types - 1 ? "\n" : " ");
        }
        for (int from = 0; from < types; from += 5) {
          plain.append(fields(Arrays.copyOfRange(values, from, Math.min(types, from + 5))));
        }
      }
    }

    List<Epoch> epochs = read(compact.toString()).epochs();

    assertThat(epochs).isEqualTo(read(plain.toString()).epochs()).hasSize(2);
    assertThat(epochs.get(1).codeMeters(epochs.get(1).firstRow(12))).isEqualTo(12.993);
  }

  @Test
  void aFlagHoldsUntilAnAmpersandBlanksIt() {
    String text =
        COMPACT + FIRST + "3&1 3&2   17\n" + toSecond(1) + "0 0\n" + toSecond(2) + "0 0   &\n";

    assertThat(read(text).epochs())
        .extracting(e -> e.lostLock(0))
        .containsExactly(true, true, false);
  }

  @Test
  void anEventRestartsAllDifferences() {
    String event = epoch(1, 4, 1) + line("spliced", "COMMENT");
    String text =
        COMPACT
            + FIRST
            + "3&1000 3&2000\n"
            + event
            + FIRST.replace(" 0.0", " 2.0")
            + "3&5000 3&6000\n";

    assertThat(read(text).epochs()).extracting(e -> e.codeMeters(0)).containsExactly(1.0, 5.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "3&-120"})
  void anEpochThatWasWrittenTwiceIsNoDamage(String clock) {
    String text =
        COMPACT + FIRST + "3&1000 3&2000\n\n" + clock + "\n0 0\n" + toSecond(1) + "10 20\n";

    assertThat(read(text).epochs())
        .extracting(e -> e.codeMeters(0))
        .containsExactly(1.0, 1.0, 1.01);
  }

  @Test
  void afterDamageReadingResumesWhereDifferencesRestart() {
    String text =
        COMPACT
            + FIRST
            + "3&1000 3&2000\n"
            + toSecond(1)
            + "x 1\n"
            + toSecond(2)
            + "1 1\n"
            + FIRST.replace(" 0.0", " 3.0")
            + "3&5000 3&6000\n";
    assertThat(read(text).all(Epoch.class))
        .extracting(e -> e.codeMeters(0))
        .containsExactly(1.0, 5.0);
  }

  @Test
  void surplusFieldsGetAWarningAndAreNotReadAsFlags() {
    Texts.Read read = read(COMPACT + FIRST + "3&1000 3&2000 3&1111 3&1111\n");
    assertThat(read.epochs().get(0).lostLock(0)).isFalse();
    assertThat(read.warnings()).anyMatch(warning -> warning.contains("more columns"));
  }

  @Test
  void filesJoinedEndToEndAreReadThrough() {
    String file = COMPACT + FIRST + "3&1000 3&2000\n";

    assertThat(read(file + "\n" + file.replace(" 0.0", " 1.0")).epochs()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1 x2|'x2' of G05 is not a Hatanaka field",
        "1 2|'2' of G05 continues an arc that never began",
        "99999999999999|'99999999999999' of G05 gives a value too large for RINEX"
      })
  void aBadFieldIsNamedWithItsSatellite(String fields, String cause) {
    Texts.Read read = read(COMPACT + FIRST + "3&1000\n" + toSecond(1) + fields + "\n");

    assertThat(read.all(Epoch.class)).hasSize(1);
    assertThat(read.damage()).hasMessage("line 11: " + cause);
  }
}
