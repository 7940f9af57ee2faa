package io.epochwatch.serve.network;

import io.epochwatch.qc.count.status.StationStatus.SatelliteStatus;
import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable copy of the satellites of a station's status, held in two arrays. As records they
 * are two thirds of a status's objects, which each garbage collection has to copy until the next
 * status replaces them. Yet only the API and the optional metrics for each satellite read them.
 */
final class PackedSatellites extends AbstractList<SatelliteStatus> {
  private static final int VALUES_PER_SATELLITE = 4;

  private final String[] names;

  /** NaN stands for null, since JSON has no NaN. */
  private final double[] values;

  PackedSatellites(List<SatelliteStatus> satellites) {
    names = new String[satellites.size()];
    values = new double[VALUES_PER_SATELLITE * names.length];
    for (int index = 0, at = 0; index < names.length; index++) {
      SatelliteStatus satellite = satellites.get(index);
      names[index] = satellite.satellite().intern();
      values[at++] = StationOverview.orNan(satellite.azimuthDegrees());
      values[at++] = StationOverview.orNan(satellite.elevationDegrees());
      values[at++] = StationOverview.orNan(satellite.cn0DbHz());
      values[at++] = StationOverview.orNan(satellite.multipathMeters());
    }
  }

  @Override
  public SatelliteStatus get(int index) {
    int at = VALUES_PER_SATELLITE * index;
    return new SatelliteStatus(
        names[index], value(at), value(at + 1), value(at + 2), value(at + 3));
  }

  @Override
  public int size() {
    return names.length;
  }

  private @Nullable Double value(int at) {
    return Double.isNaN(values[at]) ? null : values[at];
  }
}
