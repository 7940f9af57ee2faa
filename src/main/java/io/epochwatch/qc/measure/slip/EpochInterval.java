package io.epochwatch.qc.measure.slip;

/**
 * The time between two epochs.
 *
 * @param usualSeconds the station's interval
 * @param noiseFactor a change's variance relative to that over a second. Multipath decorrelates
 *     with time, so it grows as the square root.
 */
record EpochInterval(double seconds, double usualSeconds, double noiseFactor) {
  /** Halfway between no missed epoch and one. */
  static final double GAP_INTERVALS = 1.5;

  // A tie holds for a minute or five intervals. The halves allow for uneven time tags.
  private static final double SHORT_GAP_SECONDS = 60.5;
  private static final double SHORT_GAP_INTERVALS = 5.5;

  static EpochInterval of(double seconds, double usualSeconds) {
    return new EpochInterval(seconds, usualSeconds, Math.sqrt(Math.max(1, seconds)));
  }

  boolean isSameAs(EpochInterval other) {
    return seconds == other.seconds && usualSeconds == other.usualSeconds;
  }

  boolean spansGap() {
    return seconds > GAP_INTERVALS * usualSeconds;
  }

  /** After a longer absence a signal starts anew. */
  double longestGapSeconds() {
    return Math.max(SHORT_GAP_SECONDS, SHORT_GAP_INTERVALS * usualSeconds);
  }
}
