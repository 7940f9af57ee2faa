package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.frame.Millis;

/**
 * Weighs the signs that a second source shares the stream. One wild frame or one resend is none.
 */
public final class SecondSourceDetector {

  private static final int EPOCHS_TO_BELIEVE = 3;

  // A source is gone when both have passed without a sign of it.
  private static final int QUIET_EPOCHS = 10;
  private static final long QUIET_MILLIS = Millis.MINUTE;

  private String latest = "";
  private boolean heardInThisEpoch;
  private int epochsHeard;
  private int quietEpochs;
  private long heardMillis;

  void heard(String evidence) {
    latest = evidence;
    heardInThisEpoch = true;
  }

  /** Ends an epoch. */
  public void epoch(long timeMillis) {
    if (heardInThisEpoch) {
      heardInThisEpoch = false;
      epochsHeard = Math.min(EPOCHS_TO_BELIEVE, epochsHeard + 1);
      quietEpochs = 0;
      heardMillis = timeMillis;
    } else if (epochsHeard > 0
        && ++quietEpochs >= QUIET_EPOCHS
        && (epochsHeard < EPOCHS_TO_BELIEVE
            || Math.abs(timeMillis - heardMillis) >= QUIET_MILLIS)) {
      epochsHeard = 0;
    }
  }

  /** Whether there has been any sign lately. */
  public boolean isSuspected() {
    return heardInThisEpoch || epochsHeard > 0;
  }

  /** The latest sign in words, once there have been enough; else empty. */
  public String evidence() {
    return epochsHeard == EPOCHS_TO_BELIEVE ? latest : "";
  }
}
