package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.station.StreamDiagnostics;
import java.util.List;

/**
 * An epoch with all that the checks made of it, by the epoch's own slots and rows.
 *
 * @param stepSeconds since the epoch before; NaN where time starts
 * @param intervalSeconds the learnt interval; NaN at the first epochs
 * @param latencySeconds from the time tag to the arrival; NaN for a recording
 * @param signs the latest word of the stream's decoder
 * @param fixes the positions solved at this epoch, mostly none
 */
public record CheckedEpoch(
    Epoch epoch,
    double stepSeconds,
    double intervalSeconds,
    double latencySeconds,
    Schedule schedule,
    StationMetadata metadata,
    StreamDiagnostics signs,
    Sky sky,
    Continuity continuity,
    TrackingRows tracking,
    MultipathRows multipath,
    TecRates ionosphere,
    List<Fix> fixes) {

  /** Whether the epoch before lies more than so many seconds back, or time starts here. */
  public boolean followsBreak(double seconds) {
    return !(stepSeconds <= seconds);
  }

  /** The elevation by which a satellite is counted; NaN if it has no orbit or is unhealthy. */
  public double judgedElevationDegrees(int slot) {
    return sky.isUnhealthy(slot) ? Double.NaN : sky.elevationDegrees(slot);
  }

  /** The number of bands on which the satellite has a code. */
  public int codeBands(int slot) {
    int bands = 0;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      bands |= epoch.hasCode(row) ? 1 << epoch.signal(row).band() : 0;
    }
    return Integer.bitCount(bands);
  }

  /** The number of bands on which the satellite has a phase. */
  public int phaseBands(int slot) {
    int bands = 0;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      bands |= epoch.hasPhase(row) ? 1 << epoch.signal(row).band() : 0;
    }
    return Integer.bitCount(bands);
  }

  /** The C/N0 of the satellite's strongest signal; NaN if it has none. */
  public double strongestDbHz(int slot) {
    double strongest = Double.NaN;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      strongest =
          Double.isNaN(strongest) || epoch.cn0DbHz(row) > strongest
              ? epoch.cn0DbHz(row)
              : strongest;
    }
    return strongest;
  }
}
