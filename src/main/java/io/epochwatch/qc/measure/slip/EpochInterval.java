package io.epochwatch.qc.measure.slip;

/**
 * The time between two epochs, together with the normal interval, from which follows whether the
 * two are separated by a gap and how noisy a phase difference between them is.
 *
 * @param usualSeconds the station's normal interval
 * @param noiseFactor the variance of a difference over this time, relative to one over a second. It
 *     is √seconds, because multipath decorrelates with time.
 */
record EpochInterval(double seconds, double usualSeconds, double noiseFactor) {

  /**
   * A step of more intervals than this is a gap. It lies halfway between no missed epoch and one.
   */
  static final double GAP_INTERVALS = 1.5;

  // An arc continues across a gap of up to a minute or five intervals, whichever is longer. The
  // added halves allow for uneven time tags.
  private static final double SHORT_GAP_SECONDS = 60.5;
  private static final double SHORT_GAP_INTERVALS = 5.5;

  static EpochInterval of(double seconds, double usualSeconds) {
    return new EpochInterval(seconds, usualSeconds, Math.sqrt(Math.max(1, seconds)));
  }

  boolean spansGap() {
    return seconds > GAP_INTERVALS * usualSeconds;
  }

  /** The longest absence after which a phase is still compared with its previous value. */
  double longestGapSeconds() {
    return Math.max(SHORT_GAP_SECONDS, SHORT_GAP_INTERVALS * usualSeconds);
  }
}
