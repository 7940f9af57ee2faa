package io.epochwatch.rtcm;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Observations by name, such as {@code 2024-03-13T12:00:00 G05 C1C}, for comparing decoders. */
final class ObservationValues {
  /** One observation of one epoch; the kind is RINEX's C, L, D or S. */
  record Key(GpsTime time, Satellite satellite, char kind, Signal signal) {}

  private ObservationValues() {}

  /** A zero is left out, as RINEX cannot tell it from an absent value. */
  static Map<Key, Double> of(List<Epoch> epochs) {
    Map<Key, Double> values = new LinkedHashMap<>();
    for (Epoch epoch : epochs) {
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
          double[] four = {
            epoch.codeMeters(row), epoch.phaseCycles(row), epoch.dopplerHz(row), epoch.cn0DbHz(row)
          };
          for (int i = 0; i < four.length; i++) {
            if (Math.abs(four[i]) > 0) {
              values.put(
                  new Key(epoch.time(), epoch.satellite(slot), "CLDS".charAt(i), epoch.signal(row)),
                  four[i]);
            }
          }
        }
      }
    }
    return values;
  }

  /** The first few expected values that are absent or off by more than a tolerance, in words. */
  static List<String> differences(
      Map<Key, Double> expected, Map<Key, Double> actual, double tolerance) {
    List<String> differences = new ArrayList<>();
    expected.forEach(
        (key, value) -> {
          if (!(Math.abs(actual.getOrDefault(key, Double.NaN) - value) <= tolerance)) {
            differences.add(key + ": " + actual.get(key) + ", expected " + value);
          }
        });
    return differences.subList(0, Math.min(10, differences.size()));
  }
}
