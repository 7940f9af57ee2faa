package io.epochwatch.antex;

import static io.epochwatch.antex.AntexTexts.HEADER;
import static io.epochwatch.antex.AntexTexts.antenna;
import static io.epochwatch.antex.AntexTexts.line;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.SharedData;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.input.AntexFiles;
import io.epochwatch.input.unpack.UnpackedFile;
import io.epochwatch.station.AntennaModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.orekit.data.DataSource;
import org.orekit.gnss.PredefinedGnssSignal;
import org.orekit.gnss.antenna.AntexLoader;
import org.orekit.gnss.antenna.ReceiverAntenna;
import org.orekit.time.TimeScalesFactory;

class AntexReaderTest {
  private static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");
  private static final Signal L2 = Signal.of(GnssSystem.GPS, "2W");
  private static final String TYPE = "TEST1           NONE";
  private static final String FILE = HEADER + antenna(TYPE, "", 60);

  @TempDir Path folder;

  private static List<Calibration> read(String text) throws IOException {
    return AntexReader.read(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  private static double heightMillimeters(AntennaModel model, Signal signal) {
    return Math.rint(-1000 * model.correctionMeters(signal, 0, 90));
  }

  @Test
  void theOffsetShortensTheRangeAndTheVariationLengthensIt() throws IOException {
    AntennaModel model = read(FILE).get(0).model();
    double cos30 = Math.sqrt(3) / 2;
    assertThat(1000 * model.correctionMeters(L1, 90, 30))
        .isCloseTo(-2 * cos30 - 60 * 0.5 + (-4 + 6) / 2.0, within(1e-5));
    assertThat(1000 * model.correctionMeters(L1, 180, 0))
        .as("below the grid its last value holds")
        .isCloseTo(1 + 6, within(1e-5));
    assertThat(AntennaModel.fromBytes(model.toBytes())).isEqualTo(model);
  }

  @Test
  void aFrequencyThatWasNotCalibratedTakesTheNearest() throws IOException {
    AntennaModel model = read(FILE).get(0).model();
    assertThat(heightMillimeters(model, Signal.of(GnssSystem.GLONASS, "1C"))).isEqualTo(60);
    assertThat(heightMillimeters(model, Signal.of(GnssSystem.BEIDOU, "2I"))).isEqualTo(60);
    assertThat(heightMillimeters(model, Signal.of(GnssSystem.GLONASS, "2P"))).isEqualTo(80);
    assertThat(heightMillimeters(model, Signal.of(GnssSystem.GALILEO, "5Q"))).isEqualTo(80);
  }

  @Test
  void anAntennaIsFoundByItsSerialThenItsRadomeThenItsName() throws IOException {
    String domed = "TEST1           SCIS";
    AntennaCatalog catalog =
        new AntennaCatalog(
            read(
                FILE
                    + antenna(domed, "", 70)
                    + antenna(domed, "54321", 71)
                    + antenna("SIXTEEN_COLUMNS_DOME", "1", 90)
                    + antenna("BLOCK IIF", "G01", 1500)));
    assertThat(heightMillimeters(catalog.find(domed, "987654321"), L1)).isEqualTo(71);
    assertThat(heightMillimeters(catalog.find(" test1 scis", "7"), L1)).isEqualTo(70);
    assertThat(catalog.find("TEST1           LEIS", "").type()).isEqualTo(TYPE);
    assertThat(catalog.find("TEST1", "").type()).isEqualTo(TYPE);
    assertThat(heightMillimeters(catalog.find("SIXTEEN_COLUMNS_ DOME", "2"), L1)).isEqualTo(90);
    for (String unknown : List.of("TEST2", "BLOCK IIF", "", "NONE")) {
      assertThat(catalog.find(unknown, "")).isEqualTo(AntennaModel.NONE);
    }
  }

  @Test
  void aLaterFileWins() throws IOException {
    Path first = Files.writeString(folder.resolve("a.atx"), FILE + antenna("OTHER", "", 10));
    Path second = Files.writeString(folder.resolve("b.atx"), antenna(TYPE, "", 65), UTF_16);
    AntennaCatalog catalog = AntexFiles.read(List.of(first, second));
    assertThat(heightMillimeters(catalog.find(TYPE, ""), L1)).isEqualTo(65);
    assertThat(heightMillimeters(catalog.find("OTHER", ""), L1)).isEqualTo(10);
  }

  @Test
  void aFileAsPeopleSaveItGivesTheSameModel() throws IOException {
    String errors =
        line("   G01", "START OF FREQ RMS")
            + line("      0.10      0.10      0.20", "NORTH / EAST / UP")
            + "   NOAZI    0.10    0.10    0.10\n"
            + line("   G01", "END OF FREQ RMS");
    String end = line("", "END OF ANTENNA");
    for (String saved :
        List.of(
            FILE.replace("\n", "\r\n") + "\u001a",
            FILE.replace("\n", "\r"),
            FILE.replace("\n", "  \n\n"),
            FILE.replace(' ', '\u00a0'),
            FILE.toLowerCase(Locale.ROOT).stripTrailing(),
            FILE.replace(end, errors + end))) {
      assertThat(read(saved)).isEqualTo(read(FILE));
    }
  }

  @Test
  void aFileThatCannotBeUsedIsRefusedWithItsLine() throws IOException {
    assertRefused("<html>", "line 1: this is no ANTEX file");
    assertRefused(HEADER, "the file calibrates no receiver antenna");
    assertRefused(FILE.replace("1.4", "2.0"), "line 1: ANTEX version '2.0' is not read");
    assertRefused(FILE.replace("\nA ", "\nR "), "line 2: the calibrations are relative");
    assertRefused(FILE.replace("40.0", " 0.0"), "line 7: the zenith angles must rise");
    assertRefused(FILE.replace("60.00", "60,00"), "line 10: columns 21 to 30 should hold a number");
    assertRefused(FILE.replace("   +6.00", ""), "line 11: columns 25 to 32 should hold a number");
    assertRefused(FILE.replace("NOAZI", "  0.0"), "line 11: a line 'NOAZI' is missing");
    assertRefused(FILE.replace("END OF ANTENNA", ""), "line 17: the file is cut short");
    assertRefused(HEADER + "x".repeat(10_000), "line 4: the line is longer than the limit");
    Path absent = folder.resolve("absent.atx");
    assertThatThrownBy(() -> AntexFiles.read(List.of(absent)))
        .hasMessage(absent + ": no such file or folder");
  }

  private void assertRefused(String text, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("bad.atx"), text);
    assertThatThrownBy(() -> AntexFiles.read(List.of(file)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file + ": " + message);
  }

  /**
   * Orekit interpolates by azimuth too, so its mean over all azimuths is compared. The file's own
   * NOAZI rows differ from that mean by tenths of a millimetre.
   */
  @Test
  void everyAntennaOfAnIgsFileAgreesWithOrekit() {
    Path file = SharedData.file("antex/igs08_1719.atx.gz");
    AntennaCatalog catalog = AntexFiles.read(List.of(file));
    List<ReceiverAntenna> antennas =
        new AntexLoader(
                new DataSource(file.toString(), () -> UnpackedFile.open(file)),
                TimeScalesFactory.getGPS())
            .getReceiversAntennas();
    assertThat(antennas).hasSize(242);
    for (ReceiverAntenna antenna : antennas) {
      AntennaModel model = catalog.find(antenna.getType(), "");
      assertThat(model.type()).isEqualTo(antenna.getType());
      assertAgrees(model, L1, antenna, PredefinedGnssSignal.G01);
      if (antenna.getRadioWaves().contains(PredefinedGnssSignal.G02)) {
        assertAgrees(model, L2, antenna, PredefinedGnssSignal.G02);
      }
    }
  }

  private static void assertAgrees(
      AntennaModel model, Signal signal, ReceiverAntenna antenna, PredefinedGnssSignal wave) {
    // Orekit keeps the file's order: north, east, up.
    Vector3D offset = antenna.getEccentricities(wave);
    for (double elevation : new double[] {12, 47, 83}) {
      double meanVariation = 0;
      for (int azimuth = 0; azimuth < 360; azimuth += 5) {
        Vector3D direction = new Vector3D(Math.toRadians(azimuth), Math.toRadians(elevation));
        meanVariation += antenna.getPhaseCenterVariation(wave, direction) / 72;
      }
      Vector3D direction = new Vector3D(Math.toRadians(30), Math.toRadians(elevation));
      assertThat(model.correctionMeters(signal, 30, elevation))
          .as("%s %s at %s°", model.type(), signal, elevation)
          .isCloseTo(meanVariation - offset.dotProduct(direction), within(5e-4));
    }
  }
}
