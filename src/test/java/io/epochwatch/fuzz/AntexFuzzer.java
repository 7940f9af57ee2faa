package io.epochwatch.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.antex.AntexReader;
import io.epochwatch.antex.Calibration;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.station.AntennaModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;

/**
 * Jazzer target for ANTEX files. Each antenna that is read must be found by its name, give a
 * correction of bounded size, and come back unchanged from its stored form.
 */
public final class AntexFuzzer {
  private static final Signal L2 = Signal.of(GnssSystem.GPS, "2W");

  private AntexFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    List<Calibration> calibrations;
    try {
      calibrations = AntexReader.read(new ByteArrayInputStream(input));
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).startsWith("line ");
      return;
    }
    AntennaCatalog catalog = new AntennaCatalog(calibrations);
    for (Calibration calibration : calibrations) {
      AntennaModel model = calibration.model();
      assertThat(catalog.find(model.type(), calibration.serial()).isCalibrated()).isTrue();
      assertThat(AntennaModel.fromBytes(model.toBytes())).isEqualTo(model);
      for (int elevation = -5; elevation <= 90; elevation += 19) {
        assertThat(model.correctionMeters(L2, 45, elevation)).isBetween(-15.0, 15.0);
      }
    }
  }
}
