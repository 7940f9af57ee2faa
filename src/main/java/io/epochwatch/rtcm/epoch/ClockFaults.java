package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.text.Text;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Puts into words which systems' time tags disagree with the others', once that has lasted. */
final class ClockFaults {

  /** More than a wild tag or two, and than it takes to learn GLONASS's leap seconds. */
  private static final int FRAMES_TO_TELL = 5;

  private static final int EPOCHS_TO_FORGET = 60;

  private static final class Fault {
    int frames;
    long lastEpoch;
    long millis;
  }

  private final boolean forgets;
  private final Map<GnssSystem, Fault> off = new EnumMap<>(GnssSystem.class);
  private final Map<GnssSystem, Fault> late = new EnumMap<>(GnssSystem.class);
  private long epoch;

  ClockFaults(boolean forgets) {
    this.forgets = forgets;
  }

  void nextEpoch() {
    epoch++;
  }

  void off(GnssSystem system, long aheadMillis) {
    note(off, system, aheadMillis);
  }

  /** Whether the system's tags have been off lately. */
  boolean isOff(GnssSystem system) {
    Fault fault = off.get(system);
    return fault != null && epoch - fault.lastEpoch <= EPOCHS_TO_FORGET;
  }

  void late(GnssSystem system, long lateMillis) {
    note(late, system, lateMillis);
  }

  private void note(Map<GnssSystem, Fault> faults, GnssSystem system, long millis) {
    Fault fault = faults.computeIfAbsent(system, unused -> new Fault());
    fault.frames = hasLapsed(fault) ? 1 : Math.min(FRAMES_TO_TELL, fault.frames + 1);
    fault.lastEpoch = epoch;
    fault.millis = millis;
  }

  private boolean hasLapsed(Fault fault) {
    return epoch - fault.lastEpoch > EPOCHS_TO_FORGET && (forgets || fault.frames < FRAMES_TO_TELL);
  }

  private boolean stands(Fault fault) {
    return fault.frames == FRAMES_TO_TELL && !hasLapsed(fault);
  }

  void addNotices(List<String> notices) {
    off.forEach(
        (system, fault) -> {
          if (stands(fault)) {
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
          if (stands(fault)) {
            notices.add(
                system.displayName()
                    + " comes "
                    + Text.duration(fault.millis / 1e3)
                    + " after the other systems, and each epoch waits for it");
          }
        });
  }
}
