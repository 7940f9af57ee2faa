package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.station.StreamDiagnostics;
import java.util.List;

/**
 * An epoch together with the results of all measurements on it. The station engine builds one per
 * epoch and passes it to the health checks, counters and reports. The results use the epoch's own
 * indices: a slot for each satellite, and a row for each of its signals.
 *
 * @param stepSeconds the time since the previous epoch; NaN at the first, or after time restarts
 * @param intervalSeconds the station's estimated interval; NaN at the first epochs
 * @param latencySeconds the time from the time tag to the arrival; NaN for a recording
 * @param signs what the stream's decoder last reported about the stream itself
 * @param fixes the positions computed at this epoch; empty at most epochs
 * @param tagErrorSeconds by how much the time tag is later than the codes show; zero if they show
 *     no error, and NaN if no fix was due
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
    List<Fix> fixes,
    double tagErrorSeconds) {

  /**
   * Whether the previous epoch is more than the given time ago, or there is none to compare with.
   */
  public boolean followsBreak(double seconds) {
    return !(stepSeconds <= seconds);
  }

  /** The elevation to compare with a mask; NaN if the satellite has no orbit or is unhealthy. */
  public double judgedElevationDegrees(int slot) {
    return sky.judgedElevationDegrees(slot);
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
    return epoch.phaseBands(slot);
  }

  /**
   * Whether a stream sends the row's band strongly and with a code, but without any phase. The
   * signal is then tracked, and the fault lies in the receiver's output.
   */
  public boolean lacksOnlyPhase(int slot, int row) {
    boolean strong = false;
    for (int other = epoch.firstRow(slot); other < epoch.endRow(slot); other++) {
      if (epoch.signal(other).band() == epoch.signal(row).band()) {
        if (epoch.hasPhase(other)) {
          return false;
        }
        strong |= !(epoch.cn0DbHz(other) < RoverVerdict.STRONG_DBHZ);
      }
    }
    return strong && epoch.hasCode(row) && signs.rover().judged();
  }

  /** The C/N0 of the satellite's strongest signal; NaN if it has none. */
  public double strongestDbHz(int slot) {
    return epoch.strongestDbHz(slot);
  }
}
