package io.epochwatch.ingest;

import io.epochwatch.station.StreamContent;
import io.epochwatch.station.StreamCounts;

/**
 * Counts the bytes, frames and CRC errors that a stream has delivered since its last epoch. {@link
 * StreamStation} uses them to give the cause of an outage in which data still arrives, such as
 * "every frame fails its CRC".
 */
final class CountsSinceLastEpoch {

  /** A shorter silence is not explained, since it can be the ordinary pause between two epochs. */
  private static final double SHORTEST_SILENCE_SECONDS = 4;

  private static final double SILENCE_IN_USUAL_PAUSES = 2;

  private StreamCounts counts = StreamCounts.NONE;
  private boolean epochSinceHeartbeat;
  private double lastPauseSeconds;
  private double usualPauseSeconds;

  /** Restarts the counts at an epoch, which came {@code pauseSeconds} after the previous one. */
  void epoch(double pauseSeconds) {
    // The smaller of the last two pauses, so that one outage is not taken for the usual pause.
    usualPauseSeconds = Math.min(lastPauseSeconds, pauseSeconds);
    lastPauseSeconds = pauseSeconds;
    counts = StreamCounts.NONE;
    epochSinceHeartbeat = true;
  }

  /** Adds the counts of one heartbeat period, unless an epoch arrived in that period. */
  void add(StreamCounts later) {
    counts = epochSinceHeartbeat ? counts : counts.plus(later);
    epochSinceHeartbeat = false;
  }

  /** Describes the data as a clause. It is empty if nothing came or the silence is not unusual. */
  String describe(double silentSeconds) {
    boolean unusual =
        silentSeconds
            >= Math.max(SHORTEST_SILENCE_SECONDS, SILENCE_IN_USUAL_PAUSES * usualPauseSeconds);
    return unusual ? describe() : "";
  }

  String describe() {
    return StreamContent.withoutEpochs(counts);
  }
}
