package io.epochwatch.survey;

import static io.epochwatch.survey.SurveyTexts.CSV;
import static io.epochwatch.survey.SurveyTexts.SINEX;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.SharedData;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.station.Expectation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CoordinatesFileTest {
  private static final List<Survey.Row> ROWS =
      List.of(
          new Survey.Row(
              "ROOF",
              new Expectation(
                  Geodetic.ofDegrees(52.00123456, 4.38765432, 74.351).toEcef(),
                  new Enu(0, 0, 0.05),
                  "TRM59800.00     NONE",
                  "SEPT POLARX5")),
          new Survey.Row(
              "MAST",
              new Expectation(
                  Geodetic.ofDegrees(-33.50123456, -70.68765432, 1234.567).toEcef(),
                  null,
                  "",
                  "")));

  static Stream<byte[]> savedForms() {
    String german = CSV.replace(',', ';').replaceAll("(?<=;-?\\d{1,4})\\.", ",");
    return Stream.of(
        CSV.getBytes(UTF_8),
        CSV.replace("ROOF", "ROOF\0").getBytes(UTF_8),
        ("\uFEFF" + CSV.replace("\n", "\r\n")).getBytes(UTF_8),
        CSV.replace(',', '\t').getBytes(UTF_16),
        ("sep=;\n" + german).getBytes(UTF_8),
        german.replace("1234,567", "1.234,567").getBytes(UTF_8),
        german.replaceAll("[^;\n]+", "\"$0\"").replace(';', ',').getBytes(UTF_8),
        CSV.replace("1234.567", "\"1,234.567\"").getBytes(UTF_8),
        ("Survey of the 12\" pillars,,\n\n" + CSV + ",,,,,,\nMeasured in May\n# old,1,2,3\n" + CSV)
            .getBytes(UTF_8),
        CSV.replace(",", " ,\u00A0").replace(",,,\n", "\n").replace('-', '−').getBytes(UTF_8),
        CSV.replace(
                "station,latitude,longitude,height,antenna_height",
                "Station,Lat (°),LON,Height [m],Antenna height")
            .getBytes(ISO_8859_1));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void everyWayOfSavingATableGivesTheSameRows(byte[] file) throws IOException {
    Survey survey = CoordinatesFile.read("f", new ByteArrayInputStream(file));
    assertThat(survey.rows()).isEqualTo(ROWS);
    assertThat(survey.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "name,x,y,z/A,1,2,3 | f: is neither SINEX, nor CSV with a header row",
        "station,x,y,z | f: no row with values follows the header",
        "station,latitude,longitude,height (ft)/A,1,2,3 | line 1: the column height is missing",
        "station,x,X,y,z/A,1,1,2,3 | line 1: there are two columns for x",
        "station,x,y,z/A,155000,463000,43 | line 2: x, y and z are not on the Earth's surface",
        "station,lat,lon,height/A,52°00'04\",4,74 | line 2: latitude is '52°00'04\"', but must be in decimal degrees",
        "station,lat,lon,height//A,52.1,4.3, | line 3: height is empty",
        "station,lat,lon,height/A,52,1,4,3,74,5 | line 2: the row has more cells than the header",
        "station;lat;lon;height/A;52.1;4,3;1,234 | line 2: height is '1,234', which may mean 1234 or 1.234",
        "station,antenna/A,x/a,y | line 3: a has other values on line 2",
        "station,antenna/,x | line 2: the station has no name",
        "station,antenna/\"A,x/B,y | line 2: a quote is not closed",
        "PK | save the table as CSV"
      })
  void aFaultIsRefusedWithItsLine(String lines, String message) {
    assertThatThrownBy(
            () -> read(lines.replace('/', '\n') + (lines.startsWith("PK") ? "\3\4" : "")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aNameInACodePageIsRefusedAndAFileBeyondTheLimit() {
    byte[] latin1 = "station,antenna\nZürich,x".getBytes(ISO_8859_1);
    assertThatThrownBy(() -> CoordinatesFile.read("f", new ByteArrayInputStream(latin1)))
        .hasMessageContaining("line 2: station is not UTF-8");
    assertThatThrownBy(() -> read(CSV + " ".repeat(CoordinatesFile.MAX_BYTES)))
        .hasMessage("f is larger than the limit of 16 MiB");
  }

  @Test
  void aMistypedHeadingAndRoundedCoordinatesAreWarnedOf() throws IOException {
    assertThat(read("station,x,y,z,antena\nA,3.92469E+06,301133,5.00191E+06,x").warnings())
        .satisfiesExactly(
            first -> assertThat(first).endsWith("1 column (antena)"),
            second -> assertThat(second).contains("rounded", "1 station (A)"));
  }

  @Test
  void sinexGivesEachSitesLatestSolutionAndEquipment() throws IOException {
    Survey survey = read(SINEX);
    assertThat(survey.rows())
        .containsExactly(
            new Survey.Row(
                "ROOF",
                new Expectation(
                    new Vector3(3924687.7, 301132.8, 5001910.8),
                    new Enu(-0.003, 0.002, 0.05),
                    "TRM59800.00     SCIS",
                    "SEPT POLARX5")),
            new Survey.Row(
                "MAST", new Expectation(new Vector3(6378137, 0, 0), new Enu(0, 0, 1.5), "", "")));
    assertThat(survey.warnings()).singleElement().asString().contains("velocities", "20:001:00000");
  }

  @Test
  void aDamagedSinexFileIsRefused() {
    assertThatThrownBy(() -> read(SINEX.substring(0, SINEX.indexOf("     8 STAX"))))
        .hasMessageContaining("no whole block SOLUTION/ESTIMATE");
    assertThatThrownBy(() -> read(SINEX.replace("STAY   MAST", "XPO    ----")))
        .hasMessageContaining("MAST has no STAY");
    assertThatThrownBy(() -> read(SINEX.replace("3.9246877", "3,9246877")))
        .hasMessage("f, line 20: columns 47 to 68 must hold a number");
  }

  /** The file's own block SITE/ID, which is not read, puts ABMF at 16° 15' 44.3" N, -25.6 m. */
  @Test
  void aDailySolutionOfTheIgsIsRead() {
    Survey survey = CoordinatesFile.read(SharedData.file("antex/igs18P19821_all_CoordOnly.snx.gz"));
    Expectation site = survey.match(List.of("ABMF00GLP0")).of("ABMF00GLP0");
    assertThat(survey.rows()).hasSize(559);
    assertThat(Geodetic.of(site.marker()).latitudeDegrees())
        .isCloseTo(16 + 15 / 60.0 + 44.3 / 3600, within(0.1 / 3600));
    assertThat(Geodetic.of(site.marker()).heightMeters()).isCloseTo(-25.6, within(0.1));
    assertThat(site.receiverType()).isEqualTo("LEICA GR25");
    assertThat(site.antennaType()).isEqualTo("TRM57971.00     NONE");
  }

  @Test
  void aRowGoesToItsNameOrElseToTheOneStationThatBeginsWithItsFourCharacters() throws IOException {
    Survey.Match match =
        read("station,receiver\nroof,a\nWTZR,b\nMAST,c\nDELF,d\nDELF2,e\nGON,f")
            .match(
                List.of("ROOF", "ROOF2", "wtzr00DEU0", "MAST1", "MAST2", "DELF1", "DELF2", "GONE"));
    assertThat(match.byStation()).containsOnlyKeys("ROOF", "wtzr00DEU0", "DELF1", "DELF2");
    assertThat(match.of("DELF1").receiverType()).isEqualTo("d");
    assertThat(match.warnings())
        .satisfiesExactly(
            text -> assertThat(text).startsWith("f: MAST matches several stations (MAST1, MAST2)"),
            text -> assertThat(text).isEqualTo("f: no station matches 1 row (GON)"),
            text -> assertThat(text).isEqualTo("f: no row matches 2 stations (GONE, ROOF2)"));
  }

  private static Survey read(String text) throws IOException {
    return CoordinatesFile.read("f", new ByteArrayInputStream(text.getBytes(UTF_8)));
  }
}
