package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.AntennaSetup;
import io.epochwatch.text.Keyed;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station's position as its neighbours measure it, and the verdict on the position that it
 * states.
 *
 * @param time the start of the last window that went into it
 * @param utc the same instant in UTC
 * @param stated where the position that is checked comes from
 * @param measured null if there is no baseline to a station that states a position
 * @param baselines the station's own baselines that have a solution
 */
public record CoordinateSolution(
    String station,
    GpsTime time,
    Instant utc,
    DataOrigin origin,
    Outcome outcome,
    AntennaSetup.Source stated,
    @Nullable Measured measured,
    List<BaselineVector> baselines) {

  /** Whether the stated position is right. */
  public enum Verdict implements Keyed {
    PASS,
    FAIL,
    UNKNOWN
  }

  /**
   * The station's position in the frame of its references. Lengths are in metres, and positions in
   * ECEF.
   *
   * @param referencePoint the antenna reference point, which RTCM 1005 and 1006 carry
   * @param offset the measured minus the stated position; null if the station states none
   * @param sigma one standard deviation of the position. It leaves out the phase centres of
   *     antennas without a model
   * @param tolerance the largest offset that passes
   * @param hours how much data the station's longest-running baseline has
   * @param references the neighbours whose stated positions define the frame, nearest first
   * @param heightReferences those of them that define the height. If the phase centres drop out
   *     against some, the others are left out
   * @param antennaModelled whether the antennas' phase centres drop out of the height, through
   *     their models or because they are of one type
   */
  public record Measured(
      Vector3 marker,
      Vector3 referencePoint,
      @Nullable Enu offset,
      Enu sigma,
      Enu tolerance,
      double hours,
      List<String> references,
      List<String> heightReferences,
      boolean antennaModelled) {

    /** The length at which an offset in this one's direction reaches the tolerance. */
    public double toleranceAlongOffsetMeters() {
      return offset == null || offset.length() == 0
          ? Math.min(tolerance.east(), tolerance.north())
          : offset.length() / new Tolerance(tolerance).shareOf(offset);
    }
  }

  /**
   * One measured baseline, before the adjustment.
   *
   * @param vector from marker to marker, {@code to} minus {@code from}, in ECEF metres
   * @param sigma one standard deviation east, north and up
   */
  public record BaselineVector(
      String from, String to, Vector3 vector, Enu sigma, double hours, boolean antennaModelled) {}

  public Verdict verdict() {
    return outcome.verdict();
  }

  /** The result in a sentence or two, for people. */
  public String text() {
    return CoordinateText.of(this);
  }
}
