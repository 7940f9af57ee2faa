package io.epochwatch.rinex;

import static io.epochwatch.rinex.Texts.END;
import static io.epochwatch.rinex.Texts.first;
import static io.epochwatch.rinex.Texts.format;
import static io.epochwatch.rinex.Texts.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.rinex.Texts.Read;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads small hand-written RINEX navigation files of each version, including damaged ones. */
class NavigationReaderTest {
  private static final String GPS =
      "G05 2020 06 25 02 00 00"
          + row(1e-4, 2e-12, 0)
          + rest(
              row(61, -20.5, 4.5e-9, 1.25),
              row(-1e-6, 0.01, 8e-6, 5153.7),
              row(352_800, 1e-8, -2.5, 2e-8),
              row(0.96, 220, 0.8, -8e-9),
              row(1e-10, 1, 2111, 0),
              row(2, 0, -1e-8, 61),
              row(345_600, 4));
  private static final String GLONASS =
      "R07 2020 06 25 00 15 00"
          + row(-3e-5, 0, 345_600)
          + rest(row(10_000, 1.5, 0, 0), row(-12_000, 2, 1e-9, 5), row(20_000, 0.5, -2e-9, 0));
  private static final String VERSION3 = first("3.04", "N: GNSS NAV DATA", "M") + END;

  private static String row(double... values) {
    return Arrays.stream(values)
        .mapToObj(v -> format("%19.12E", v))
        .collect(Collectors.joining("", "", "\n"));
  }

  private static String rest(String... rows) {
    return "    " + String.join("    ", rows);
  }

  private static List<StationRecord> readUndamaged(String text) {
    Read read = read(text);
    assertThat(read.damage()).isNull();
    assertThat(read.records()).isNotEmpty();
    return read.records();
  }

  @Test
  void eachNumberIsReadIntoItsEphemerisField() {
    List<StationRecord> records = readUndamaged(VERSION3 + GPS + GLONASS);

    KeplerEphemeris gps = (KeplerEphemeris) records.get(0);
    assertThat(gps.referenceTime()).isEqualTo(GpsTime.parse("2020-06-25T02:00:00"));
    assertThat(gps.elements().sqrtSemiMajorAxis()).isEqualTo(5153.7);
    assertThat(gps.issue()).isEqualTo(61);
    StateVectorEphemeris glonass = (StateVectorEphemeris) records.get(1);
    assertThat(glonass.referenceTime()).isEqualTo(GpsTime.parse("2020-06-25T00:15:18"));
    assertThat(glonass.position()).isEqualTo(new Vector3(1e7, -1.2e7, 2e7));
    assertThat(glonass.channel()).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"D", "d", "e"})
  void anExponentMayBeWrittenWithDOrE(String letter) {
    assertThat(readUndamaged(VERSION3 + GPS.replace("E", letter)))
        .isEqualTo(readUndamaged(VERSION3 + GPS));
  }

  @Test
  void version2HasNoLettersAndYearsOfTwoDigits() {
    String record =
        GPS.replace("G05 2020 06 25 02 00 00", " 5 20  6 25  2  0  0.0").replace("\n    ", "\n   ");
    String header = first("2.10", "N: GPS NAV DATA", "") + END;

    assertThat(readUndamaged(header + record)).isEqualTo(readUndamaged(VERSION3 + GPS));
    assertThat(
            ((Ephemeris)
                    readUndamaged(header + record.replace(" 5 20  6 25", " 5 99  6 24")).get(0))
                .referenceTime())
        .isEqualTo(GpsTime.parse("1999-06-24T02:00:00"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.04", "3.05"})
  void aFifthGlonassLineIsSkippedInEveryVersion(String version) {
    String text =
        first(version, "N", "M") + END + GLONASS + rest(row(179, 0, 2, 0)) + GPS + GLONASS;

    assertThat(readUndamaged(text)).isEqualTo(readUndamaged(VERSION3 + GLONASS + GPS + GLONASS));
  }

  @Test
  void version4RecordsOfOtherKindsAreSkipped() {
    String text =
        first("4.02", "NAVIGATION DATA", "M")
            + END
            + "> STO G05 LNAV\n    2020 06 25 00 00 00 GPUT\n"
            + rest(row(1, 2, 3, 4))
            + "> EPH G05 CNAV\n"
            + GPS
            + rest(row(1, 2))
            + "> EPH G05 LNAV\n"
            + GPS
            + "> NEW X01 WHAT\nanything at all\n"
            + "> EPH R07 FDMA\n"
            + GLONASS
            + rest(row(179, 0, 2, 0));

    assertThat(readUndamaged(text)).isEqualTo(readUndamaged(VERSION3 + GPS + GLONASS));
  }

  @Test
  void filesJoinedEndToEndAreReadThrough() {
    assertThat(readUndamaged(VERSION3 + GPS + VERSION3 + GLONASS))
        .isEqualTo(readUndamaged(VERSION3 + GPS + GLONASS));
  }

  @Test
  void aDamagedRecordIsReportedAndTheOthersAreRead() {
    Read read = read(VERSION3 + GLONASS + GPS.replace("5.1537", "5.1?37") + GLONASS);

    assertThat(read.records()).isEqualTo(readUndamaged(VERSION3 + GLONASS + GLONASS));
    assertThat(read.damage()).hasMessage("line 9: '5.1?3700000000E+03' is not a number");
  }

  @Test
  void aCutRecordIsNeverDelivered() {
    for (int length = 1; length < GPS.lastIndexOf("3.456"); length += 7) {
      Read read = read(VERSION3 + GLONASS + GPS.substring(0, length));

      assertThat(read.records())
          .as("cut at %d", length)
          .isEqualTo(readUndamaged(VERSION3 + GLONASS));
      assertThat(read.damage()).as("cut at %d", length).isNotNull();
    }
  }
}
