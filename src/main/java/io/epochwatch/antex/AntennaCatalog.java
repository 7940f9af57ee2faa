package io.epochwatch.antex;

import io.epochwatch.station.AntennaModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The calibrations of one or more ANTEX files, looked up by a station's antenna. The first of these
 * that exists is taken:
 *
 * <ol>
 *   <li>the individual calibration of the antenna with that serial number;
 *   <li>the mean of its type, with its radome;
 *   <li>the calibration of another antenna of that type and radome;
 *   <li>the same three without a radome, as the IGS does for a radome that was not calibrated.
 * </ol>
 *
 * Among equals, the calibration that was read last wins.
 */
public final class AntennaCatalog {
  public static final AntennaCatalog EMPTY = new AntennaCatalog(List.of());

  /** The EUREF network's files give only the last five characters of a serial number. */
  private static final int SHORT_SERIAL_LENGTH = 5;

  /** Each type's calibrations, the last one read first. */
  private final Map<AntennaType, List<Calibration>> byType = new HashMap<>();

  public AntennaCatalog(List<Calibration> calibrations) {
    for (int i = calibrations.size() - 1; i >= 0; i--) {
      Calibration calibration = calibrations.get(i);
      byType
          .computeIfAbsent(AntennaType.parse(calibration.model().type()), type -> new ArrayList<>())
          .add(calibration);
    }
  }

  public boolean isEmpty() {
    return byType.isEmpty();
  }

  /**
   * The model of an antenna, or {@link AntennaModel#NONE}.
   *
   * @param serial empty if it is not known
   */
  public AntennaModel find(String type, String serial) {
    AntennaType wanted = AntennaType.parse(type);
    List<Calibration> candidates = byType.getOrDefault(wanted, byType.get(wanted.withoutRadome()));
    if (candidates == null) {
      return AntennaModel.NONE;
    }
    String wantedSerial = serial.strip().toUpperCase(Locale.ROOT);
    return candidates.stream()
        .filter(candidate -> isSameAntenna(candidate.serial(), wantedSerial))
        .findFirst()
        .or(() -> candidates.stream().filter(each -> each.serial().isEmpty()).findFirst())
        .orElse(candidates.get(0))
        .model();
  }

  private static boolean isSameAntenna(String calibrated, String serial) {
    return calibrated.length() == SHORT_SERIAL_LENGTH
        ? serial.endsWith(calibrated)
        : !serial.isEmpty() && serial.equals(calibrated);
  }
}
