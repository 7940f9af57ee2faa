package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.frame.Millis;

/**
 * Decides whether a second receiver's data is mixed into a station's stream. {@link TimeTagFilter}
 * and {@link SecondSourceFilter} report the conflicts that they find, and this class applies
 * hysteresis to them. A second source is confirmed after conflicts in three epochs, so a single bad
 * or resent frame does not count.
 */
public final class SecondSourceDetector {

  private static final int EPOCHS_TO_CONFIRM = 3;

  // A confirmed second source has ended when both of these have passed without a conflict.
  private static final int QUIET_EPOCHS = 10;
  private static final long QUIET_MILLIS = Millis.MINUTE;

  private String latestEvidence = "";
  private boolean conflictInThisEpoch;
  private int conflictEpochs;
  private int quietEpochs;
  private long lastConflictMillis;

  void recordConflict(String evidence) {
    latestEvidence = evidence;
    conflictInThisEpoch = true;
  }

  /** Ends the current epoch, and counts it as one with or without a conflict. */
  public void endEpoch(long timeMillis) {
    if (conflictInThisEpoch) {
      conflictInThisEpoch = false;
      conflictEpochs = Math.min(EPOCHS_TO_CONFIRM, conflictEpochs + 1);
      quietEpochs = 0;
      lastConflictMillis = timeMillis;
    } else if (conflictEpochs > 0
        && ++quietEpochs >= QUIET_EPOCHS
        && (conflictEpochs < EPOCHS_TO_CONFIRM
            || Math.abs(timeMillis - lastConflictMillis) >= QUIET_MILLIS)) {
      conflictEpochs = 0;
    }
  }

  /** Whether there has been a recent conflict, confirmed or not. */
  public boolean isSuspected() {
    return conflictInThisEpoch || conflictEpochs > 0;
  }

  /** Describes the latest conflict if a second source is confirmed, and is empty otherwise. */
  public String evidence() {
    return conflictEpochs == EPOCHS_TO_CONFIRM ? latestEvidence : "";
  }
}
