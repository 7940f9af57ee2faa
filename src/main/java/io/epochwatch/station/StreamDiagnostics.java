package io.epochwatch.station;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import org.jspecify.annotations.Nullable;

/**
 * What the pattern of an RTCM stream's messages shows, beyond what they say. The decoder sends it
 * before its first epoch, and before any epoch at which it has changed. Times are seconds of data:
 * a gap adds nothing to them.
 *
 * @param stationId the reference station id of the observations, or {@link #NO_ID}
 * @param positionHeard a 1005 or 1006 has come since this decoder started
 * @param positionSilentSeconds since the last one, or since the start; zero while they keep their
 *     rhythm, and renewed in steps once they do not
 * @param positionIntervalSeconds the longest recent pause between two of them when this record was
 *     made; NaN if there has been none
 * @param positionIsZero the last one gave the centre of the Earth, which the metadata leaves out
 * @param rivalPosition a second position that is sent in turn with that of the metadata
 * @param secondSource the evidence that two sources share the stream, in plain words, or empty
 */
public record StreamDiagnostics(
    int stationId,
    boolean positionHeard,
    double positionSilentSeconds,
    double positionIntervalSeconds,
    boolean positionIsZero,
    @Nullable Vector3 rivalPosition,
    String secondSource)
    implements StationRecord {

  public static final int NO_ID = -1;

  /** For data that is no RTCM stream. */
  public static final StreamDiagnostics NONE =
      new StreamDiagnostics(NO_ID, false, 0, Double.NaN, false, null, "");
}
