package io.epochwatch.ingest;

import io.epochwatch.gnss.GpsTime;
import org.jspecify.annotations.Nullable;

/** Notices a caster that plays a recording from its start to each new connection. */
final class ReplayDetector {
  private @Nullable GpsTime first;
  private @Nullable GpsTime last;
  private boolean reconnected;
  private boolean catchingUp;

  void disconnected() {
    reconnected = true;
  }

  /** Takes each epoch's tag, and tells whether an earlier connection has brought that epoch. */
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
