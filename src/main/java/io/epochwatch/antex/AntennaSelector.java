package io.epochwatch.antex;

import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationSettings;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the ANTEX calibration ({@link AntennaModel}) for one station's antenna. It follows the
 * station's records, and says when the calibration must be inserted among them, so that the checks
 * need no ANTEX file. The model is that of the antenna that the operator expects, or else of the
 * one that the station names.
 */
public final class AntennaSelector {
  private Expectation expected = Expectation.NONE;
  private StationMetadata declared = StationMetadata.UNKNOWN;
  private @Nullable AntennaModel selected;

  /**
   * The model that must follow this record, or null. It is given when it changes. A calibrated one
   * is also given after all settings, so that it is repeated whenever they are.
   */
  public @Nullable AntennaModel after(StationRecord record, AntennaCatalog catalog) {
    if (record instanceof StationSettings settings) {
      expected = settings.expected();
    } else if (record instanceof StationMetadata metadata) {
      declared = metadata;
    } else {
      return null;
    }
    String type = expected.antennaTypeOr(declared);
    if (type.isEmpty() && selected == null) {
      // A stream names its antenna only now and then. Until it does, the processor keeps the model
      // that it had before the ingester started.
      return null;
    }
    AntennaModel before = selected;
    selected = catalog.find(type, declared.antennaSerial());
    boolean repeats = record instanceof StationSettings && selected.isCalibrated();
    return repeats || !selected.equals(before) ? selected : null;
  }
}
