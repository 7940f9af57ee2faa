package io.epochwatch.ingest;

import io.epochwatch.gnss.GpsTime;
import org.jspecify.annotations.Nullable;

/**
 * Detects a caster that plays a recording from its start again after each reconnect, as {@code
 * epochwatch replay} does. {@link StreamStation} uses it to drop the epochs that it has already
 * delivered.
 */
final class ReplayDetector {
  private @Nullable GpsTime first;
  private @Nullable GpsTime last;
  private boolean reconnected;
  private boolean catchingUp;

  void disconnected() {
    reconnected = true;
  }

  /** Must be called for every epoch. Returns true if an earlier connection already delivered it. */
  boolean repeats(GpsTime time) {
    if (reconnected) {
      catchingUp = time.equals(first);
      reconnected = false;
    }
    catchingUp = catchingUp && last != null && !time.isAfter(last);
    if (!catchingUp) {
      first = first == null ? time : first;
      last = time;
    }
    return catchingUp;
  }
}
