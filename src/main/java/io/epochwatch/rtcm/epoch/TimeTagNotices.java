package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.text.Text;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Writes the notices that tell an operator that one satellite system's time tags differ from the
 * others', or that its frames arrive late. {@link TimeTagFilter} and {@link LateFrameBuffer} record
 * each such frame here, and a notice appears once the fault has recurred.
 */
final class TimeTagNotices {

  /**
   * Frames before a notice appears. This is more than one or two outliers, and more than it takes
   * to learn the leap seconds from GLONASS.
   */
  private static final int FRAMES_FOR_NOTICE = 5;

  /** A fault ends after this many epochs without it, which is a minute at 1 Hz. */
  private static final int EPOCHS_TO_FORGET = 60;

  private static final class Fault {
    int frames;
    long lastEpoch;
    long millis;
  }

  /** True for a live stream. A recording keeps its notices, so that its report can show them. */
  private final boolean noticesExpire;

  private final Map<GnssSystem, Fault> off = new EnumMap<>(GnssSystem.class);
  private final Map<GnssSystem, Fault> late = new EnumMap<>(GnssSystem.class);
  private long epoch;

  TimeTagNotices(boolean noticesExpire) {
    this.noticesExpire = noticesExpire;
  }

  void nextEpoch() {
    epoch++;
  }

  void recordOffset(GnssSystem system, long aheadMillis) {
    count(off, system, aheadMillis);
  }

  /** Whether the system's tags have been off lately. */
  boolean isOff(GnssSystem system) {
    Fault fault = off.get(system);
    return fault != null && epoch - fault.lastEpoch <= EPOCHS_TO_FORGET;
  }

  void recordLate(GnssSystem system, long lateMillis) {
    count(late, system, lateMillis);
  }

  private void count(Map<GnssSystem, Fault> faults, GnssSystem system, long millis) {
    Fault fault = faults.computeIfAbsent(system, unused -> new Fault());
    fault.frames = hasExpired(fault) ? 1 : Math.min(FRAMES_FOR_NOTICE, fault.frames + 1);
    fault.lastEpoch = epoch;
    fault.millis = millis;
  }

  private boolean hasExpired(Fault fault) {
    return epoch - fault.lastEpoch > EPOCHS_TO_FORGET
        && (noticesExpire || fault.frames < FRAMES_FOR_NOTICE);
  }

  private boolean needsNotice(Fault fault) {
    return fault.frames == FRAMES_FOR_NOTICE && !hasExpired(fault);
  }

  void addNotices(List<String> notices) {
    off.forEach(
        (system, fault) -> {
          if (needsNotice(fault)) {
            notices.add(
                system.displayName()
                    + " time tags are "
                    + Text.duration(Math.abs(fault.millis) / 1e3)
                    + (fault.millis > 0 ? " ahead of" : " behind")
                    + " those of the other systems, so it is left out: check the receiver's firmware and any converter after it");
          }
        });
    late.forEach(
        (system, fault) -> {
          if (needsNotice(fault)) {
            notices.add(
                system.displayName()
                    + " comes "
                    + Text.duration(fault.millis / 1e3)
                    + " after the other systems, and each epoch waits for it");
          }
        });
  }
}
