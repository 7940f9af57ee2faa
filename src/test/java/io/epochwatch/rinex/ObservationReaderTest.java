package io.epochwatch.rinex;

import static io.epochwatch.rinex.Texts.GPS_TYPES;
import static io.epochwatch.rinex.Texts.POSITION;
import static io.epochwatch.rinex.Texts.START;
import static io.epochwatch.rinex.Texts.epoch;
import static io.epochwatch.rinex.Texts.epochs;
import static io.epochwatch.rinex.Texts.fields;
import static io.epochwatch.rinex.Texts.format;
import static io.epochwatch.rinex.Texts.header;
import static io.epochwatch.rinex.Texts.line;
import static io.epochwatch.rinex.Texts.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.rinex.Texts.Read;
import io.epochwatch.rinex.line.LineReader;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Reads small hand-written RINEX observation files with the irregularities and the damage that real
 * ones have.
 */
class ObservationReaderTest {
  private static final String HEADER = header("3.04", POSITION, GPS_TYPES);
  private static final String VERSION2 =
      header("2.11", POSITION, line("     2    C1    L1", "# / TYPES OF OBSERV"));

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5})
  void anEventWithOrWithoutADateIsPassedOver(int flag) {
    String comment = line("> 2020 06 25 is not an epoch", "COMMENT");
    String undated = ">" + " ".repeat(30) + flag + "  1\n" + comment;
    String dated = epoch(40, flag, 2) + comment + comment;

    Read read =
        read(HEADER + epochs(0) + undated + epochs(30) + dated + epoch(50, flag, 0) + epochs(60));

    assertThat(read.epochs()).isEqualTo(read(HEADER + epochs(0, 30, 60)).epochs()).hasSize(3);
  }

  @Test
  void slipRecordsAreNotObservations() {
    String slips = epoch(0, 6, 1) + "G05" + fields(Double.NaN, 3);

    assertThat(read(HEADER + epochs(0) + slips + epochs(30)).epochs())
        .isEqualTo(read(HEADER + epochs(0, 30)).epochs());
  }

  @Test
  void aPowerFailureIsALossOfLock() {
    String text = HEADER + epochs(0) + epochs(30).replace("  0  1", "  1  1");

    assertThat(read(text).epochs())
        .extracting(epoch -> epoch.lostLock(0))
        .containsExactly(false, true);
  }

  @Test
  void aHeaderInMidFileChangesTypesAndEquipment() {
    String event =
        " ".repeat(28)
            + "4  2\n"
            + line("     3    L1    P2    C1", "# / TYPES OF OBSERV")
            + line("17                  TRM59800.00     NONE", "ANT # / TYPE");

    Read read =
        read(
            VERSION2
                + " 20  6 25  0  0  0.0000000  0  1G05\n"
                + fields(1, 2)
                + event
                + " 20  6 25  0  0 30.0000000  0  1G05\n"
                + fields(3, 4, 5));

    Epoch after = read.epochs().get(1);
    assertThat(List.of(after.phaseCycles(0), after.codeMeters(1), after.codeMeters(0)))
        .containsExactly(3.0, 4.0, 5.0);
    assertThat(read.all(StationMetadata.class))
        .extracting(StationMetadata::antennaType)
        .containsExactly("", "TRM59800.00     NONE");
  }

  @Test
  void aCountOfOverAHundredMayTouchTheFlag() {
    StringBuilder text =
        new StringBuilder(
            header(
                "3.04",
                GPS_TYPES,
                line("C    1 C2I", "SYS / # / OBS TYPES"),
                line("E    1 C1C", "SYS / # / OBS TYPES")));
    text.append("> 2020 06 25 00 00  0.0000000  0108\n");
    for (int i = 0; i < 108; i++) {
      text.append(format("%c%02d", "GEC".charAt(i / 36), i % 36 + 1)).append(fields(2e7 + i));
    }

    assertThat(read(text.toString()).epochs())
        .singleElement()
        .extracting(Epoch::satelliteCount)
        .isEqualTo(108);
  }

  @Test
  void aSloppyHeaderIsWarnedOfAndItsValuesAreAbsent() {
    Read read =
        read(
            header(
                    "3.04",
                    line("        0.0000        0.0000        0.0000", "APPROX POSITION XYZ"),
                    line("     0", "# OF SATELLITES"),
                    line("unknown", "ANTENNA: DELTA H/E/N"),
                    "\n",
                    "G    3 C1C L1C  sys / # / obs types\n")
                + epochs(0));

    assertThat(read.epochs()).isEqualTo(read(HEADER + epochs(0)).epochs());
    assertThat(read.all(StationMetadata.class)).containsExactly(StationMetadata.UNKNOWN);
    assertThat(read.warnings())
        .containsExactly(
            "line 4: ANTENNA: DELTA H/E/N cannot be read and is ignored",
            "line 7: the header counts 3 types but lists 2",
            "line 7: the header gives no position");
  }

  @Test
  void blankZeroAndOverflowedValuesAreAbsent() {
    Epoch epoch =
        read(HEADER
                + epoch(0, 0, 4)
                + "G01"
                + fields(0, 7)
                + "G02"
                + fields(Double.NaN, 8)
                + "G03**************           9.000\n"
                + "G04"
                + fields(0, 0))
            .epochs()
            .get(0);

    assertThat(epoch.satelliteCount()).isEqualTo(3);
    for (int row = 0; row < 3; row++) {
      assertThat(epoch.hasCode(row)).isFalse();
      assertThat(epoch.phaseCycles(row)).isEqualTo(7 + row);
    }
  }

  static Stream<Named<UnaryOperator<String>>> textVariants() {
    return Stream.of(
        Named.of("CR LF", text -> text.replace("\n", "\r\n")),
        Named.of("CR", text -> text.replace("\n", "\r")),
        Named.of("CR CR LF", text -> text.replace("\n", "\r\r\n")),
        Named.of("trailing blanks cut", text -> text.replaceAll(" +\n", "\n")),
        Named.of("trailing blanks added", text -> text.replace("\n", "       \n")),
        Named.of("no last line end", String::stripTrailing),
        Named.of("Ctrl-Z and padding", text -> text + "\032\0\0\0\n\n"),
        Named.of("empty rows", text -> text.replace("\n", "\n\n")),
        Named.of("NUL after labels", text -> text.replace("TYPES\n", "TYPES\0\n")),
        Named.of("words after labels", text -> text.replace("XYZ\n", "XYZ (ITRF)\n")),
        Named.of(
            "no-break spaces",
            text -> text.replace(POSITION, asUtf8(POSITION.replace(' ', (char) 0xa0)))),
        Named.of(
            "the lead repeated on a continuation line",
            text ->
                text.replace(
                    GPS_TYPES, GPS_TYPES.replace("L1C", "   ") + GPS_TYPES.replace("C1C", "   "))),
        Named.of("D exponents", text -> text.replace("  3582105.2910", " 3.582105291D6")),
        Named.of(
            "blanks for zeros",
            text -> text.replace("06 25 00 00", " 6 25  0  0").replace("G05", "G 5")));
  }

  @ParameterizedTest
  @MethodSource("textVariants")
  void everyTextVariantGivesTheSameRecords(UnaryOperator<String> respell) {
    String text = HEADER + epochs(0, 30);

    assertThat(respell.apply(text)).isNotEqualTo(text);
    assertThat(read(respell.apply(text))).isEqualTo(read(text));
  }

  @Test
  void headerTextMayBeLatin1OrUtf8CountedInBytesOrCharacters() {
    String content = "Nº 5                Ålesund Récepteur   1.0";
    String label = "REC # / TYPE / VERS";
    String byBytes = format("%-20s%-20s1.0", asUtf8("Nº 5"), asUtf8("Ålesund Récepteur"));

    for (String line :
        List.of(line(content, label), asUtf8(line(content, label)), line(byBytes, label))) {
      assertThat(read(header("3.04", line, GPS_TYPES)).records())
          .containsExactly(
              StationMetadata.UNKNOWN.withReceiver("Ålesund Récepteur", "1.0", "Nº 5"));
    }
  }

  private static String asUtf8(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource({"99,1999", "80,1980", "00,2000", "79,2079"})
  void aYearOfTwoDigitsLiesBetween1980And2079(String digits, int year) {
    String text = VERSION2 + " " + digits + "  8 21 23 59 30.0000000  0  1 05\n" + fields(1, 2);

    assertThat(read(text).epochs().get(0).time())
        .isEqualTo(GpsTime.parse(year + "-08-21T23:59:30"));
  }

  @ParameterizedTest
  @CsvSource({"GPS,0", "GAL,0", "BDT,14", "GLO,18"})
  void everyTimeSystemBecomesGpsTime(String system, int seconds) {
    String time =
        line("  2020     6    25     0     0    0.0000000     " + system, "TIME OF FIRST OBS");

    assertThat(read(header("3.04", GPS_TYPES, time) + epochs(0)).epochs().get(0).time())
        .isEqualTo(START.plusSeconds(seconds));
  }

  @ParameterizedTest
  @CsvSource({"3.01,2I,2I", "3.02,1I,2I", "3.02,1X,2X", "3.03,2I,2I", "3.04,1I,2I", "3.04,1X,1X"})
  void beidouB1IsOneSignalInEveryVersion(String version, String written, String meant) {
    String types = line("C    1 C" + written, "SYS / # / OBS TYPES");

    Epoch epoch =
        read(header(version, types) + epoch(0, 0, 1) + "C11" + fields(2e7)).epochs().get(0);

    assertThat(epoch.signal(0)).isSameAs(Signal.of(GnssSystem.BEIDOU, meant));
  }

  @ParameterizedTest
  @CsvSource({"C1,L1,1C", "P1,L1,1W", "P2,L2,2W", "C2,L2,2X", "C5,L5,5X"})
  void aVersion2PhaseJoinsTheOnlyCodeOfItsBand(String code, String phase, String signal) {
    String types = line("     2    " + code + "    " + phase, "# / TYPES OF OBSERV");

    Epoch epoch =
        read(header("2.11", types) + " 20  6 25  0  0  0.0000000  0  1G05\n" + fields(1, 2))
            .epochs()
            .get(0);

    assertThat(epoch.rowCount()).isOne();
    assertThat(epoch.signal(0).code()).isEqualTo(signal);
  }

  @Test
  void valuesAreDividedByTheirScaleFactor() {
    String factor = line("G   10   1 L1C", "SYS / SCALE FACTOR");

    Epoch epoch =
        read(header("3.04", GPS_TYPES, factor) + epoch(0, 0, 1) + "G05" + fields(20, 30))
            .epochs()
            .get(0);

    assertThat(List.of(epoch.codeMeters(0), epoch.phaseCycles(0))).containsExactly(20.0, 3.0);
  }

  @Test
  void filesJoinedEndToEndAreReadThrough() {
    assertThat(read(HEADER + epochs(0) + HEADER + epochs(30)))
        .isEqualTo(read(HEADER + epochs(0, 30)));
  }

  @Test
  void unknownSatellitesAreSkippedWithAWarning() {
    Read read =
        read(HEADER + epoch(0, 0, 3) + "G00" + fields(1) + "E01" + fields(2) + "G05" + fields(3));

    assertThat(read.epochs().get(0).satelliteCount()).isOne();
    assertThat(read.warnings())
        .containsExactly(
            "line 6: G00 is no known satellite; skipped",
            "line 7: E01 has no types in the header; skipped");
  }

  static Stream<Arguments> damage() {
    String one = epoch(30, 0, 1);
    return Stream.of(
        Arguments.of(one, "line 7: the file ends in the middle of an epoch"),
        Arguments.of("> 2020 06", "line 7: the file ends in the middle of an epoch"),
        Arguments.of(
            one + "G05  2200", "line 8: the value '2200' is cut short or out of its columns"),
        Arguments.of(one + "G05  22000x00.000\n", "line 8: '22000x00.000' is not a number"),
        Arguments.of(
            epochs(30).replace(" 06 ", " 13 "),
            "line 7: '2020 13 25 00 00 30.0000000' is not a date and time"),
        Arguments.of("\033[2Jnoise\n", "line 7: an epoch is due, not '?[2Jnoise'"),
        Arguments.of(
            " ".repeat(LineReader.MAX_LINE_BYTES) + "x\n",
            "line 7: the line is longer than the limit of 16384 bytes"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("damage")
  void damageIsNamedByLineAndWhatCameBeforeIsKept(String rest, String message) {
    Read read = read(HEADER + epochs(0) + rest);

    assertThat(read.all(Epoch.class)).isEqualTo(read(HEADER + epochs(0)).epochs());
    assertThat(read.damage()).hasMessage(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "  22000x00.000\n", "garbage\n\nmore\n", "         1.000\n         1.000\n"})
  void version2GoesOnAtTheNextEpochAfterDamage(String values) {
    String first = " 20  6 25  0  0  0.0000000  0  1G05\n";
    String rest = first.replace(" 0.0", "30.0") + fields(3, 4);
    Read read = read(VERSION2 + first + values + rest);
    assertThat(read.damage()).isNotNull();
    assertThat(read.all(Epoch.class)).isEqualTo(read(VERSION2 + rest).epochs()).hasSize(1);
  }

  @Test
  void anEventThatCountsTooManyLinesLosesNoEpoch() {
    Read read = read(HEADER + epochs(0) + epoch(10, 4, 3) + line("one", "COMMENT") + epochs(30));
    assertThat(read.epochs()).hasSize(2);
    assertThat(read.warnings()).singleElement().asString().contains("counts more header lines");
  }

  @Test
  void looseSlipRecordsAndAnEndMarkAreNoDamage() {
    String slips = epoch(0, 6, 1) + "G05   7.0  -3.0\n\n";
    assertThat(read(HEADER + epochs(0) + slips + epochs(30) + "END OF FILE\n"))
        .isEqualTo(read(HEADER + epochs(0, 30)));
  }

  @Test
  void aLineOfJustTheLimitIsRead() {
    assertThat(read(HEADER + " ".repeat(LineReader.MAX_LINE_BYTES) + "\n" + epochs(0)).epochs())
        .hasSize(1);
  }

  @Test
  void moreThan999TypesAreRefused() {
    String more = line("      " + " C1C".repeat(10), "SYS / # / OBS TYPES").repeat(100);

    assertThat(read(header("3.04", GPS_TYPES, more)).damage())
        .hasMessage("line 102: there are more than 999 observation types");
  }

  @Test
  void aHeaderThatNeverEndsIsRefused() {
    String endless = Texts.first("3.04", "O", "G") + line("", "COMMENT").repeat(30_000);

    assertThat(read(endless).damage())
        .hasMessage(
            "line 20002: the header has no END OF HEADER line within the limit of 20,000 lines");
  }
}
