package io.epochwatch.ingest;

import io.epochwatch.station.StreamContent;
import io.epochwatch.station.StreamCounts;

/** What a stream has brought since its last epoch, so that an outage can name its cause. */
final class CountsSinceLastEpoch {

  /** Shorter silences are those between the epochs of any stream. */
  private static final double SHORTEST_SILENCE_SECONDS = 4;

  private static final double USUAL_PAUSES = 2;

  private StreamCounts counts = StreamCounts.NONE;
  private boolean holdsEpoch;
  private double lastPauseSeconds;
  private double usualPauseSeconds;

  /** An epoch has come, so long after the one before. */
  void epoch(double pauseSeconds) {
    // The smaller of two, so that one outage does not pass for the usual pause.
    usualPauseSeconds = Math.min(lastPauseSeconds, pauseSeconds);
    lastPauseSeconds = pauseSeconds;
    counts = StreamCounts.NONE;
    holdsEpoch = true;
  }

  /** Takes the counts of a heartbeat. */
  void add(StreamCounts later) {
    counts = holdsEpoch ? counts : counts.plus(later);
    holdsEpoch = false;
  }

  /** As a clause; empty if nothing has come, or the silence is no longer than usual. */
  String describe(double silentSeconds) {
    boolean unusual =
        silentSeconds >= Math.max(SHORTEST_SILENCE_SECONDS, USUAL_PAUSES * usualPauseSeconds);
    return unusual ? describe() : "";
  }

  String describe() {
    return StreamContent.withoutEpochs(counts);
  }
}
