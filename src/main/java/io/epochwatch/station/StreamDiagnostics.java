package io.epochwatch.station;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import org.jspecify.annotations.Nullable;

/**
 * What the RTCM decoder has noticed about a stream as a whole: whether the station's position is
 * still being sent, whether a second source is mixed in, and whether a rover could use it. The
 * health checks raise {@code wrong_position}, {@code mixed_sources} and {@code unusable_stream}
 * from it. The decoder emits it before the first epoch, and before any epoch at which it has
 * changed. Times count only seconds with data, so a gap adds nothing to them.
 *
 * @param stationId the reference station id of the observations, or {@link #NO_ID}
 * @param positionHeard whether a position message (1005 or 1006) has come since the decoder started
 * @param positionSilentSeconds zero while position messages come on time; otherwise the time since
 *     the last one, or since the start, updated in steps
 * @param positionIntervalSeconds the longest recent interval between position messages, as of the
 *     last time that they were overdue; NaN if unknown
 * @param positionIsZero whether the last position was (0, 0, 0), which the metadata leaves out
 * @param rivalPosition a second position that alternates with the one in the metadata
 * @param secondSource the evidence that two sources share the stream, in plain words, or empty
 */
public record StreamDiagnostics(
    int stationId,
    boolean positionHeard,
    double positionSilentSeconds,
    double positionIntervalSeconds,
    boolean positionIsZero,
    @Nullable Vector3 rivalPosition,
    String secondSource,
    RoverVerdict rover)
    implements StationRecord {

  public static final int NO_ID = -1;

  /** The value for data that does not come from an RTCM stream. */
  public static final StreamDiagnostics NONE =
      new StreamDiagnostics(NO_ID, false, 0, Double.NaN, false, null, "");

  /** Diagnostics without a verdict for rovers. */
  public StreamDiagnostics(
      int stationId,
      boolean positionHeard,
      double positionSilentSeconds,
      double positionIntervalSeconds,
      boolean positionIsZero,
      @Nullable Vector3 rivalPosition,
      String secondSource) {
    this(
        stationId,
        positionHeard,
        positionSilentSeconds,
        positionIntervalSeconds,
        positionIsZero,
        rivalPosition,
        secondSource,
        RoverVerdict.UNKNOWN);
  }
}
