package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.Omission;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets epochs wait for a system that keeps coming after the next one has begun. Nothing waits until
 * a stream has shown that it needs to, nor once it has stopped.
 */
final class LateFrameBuffer {

  /** A system that is later is left out, so that it cannot make the whole station late. */
  static final long LONGEST_WAIT_MILLIS = 5 * Millis.SECOND;

  private static final int LATE_EPOCHS_TO_WAIT = 2;

  /** Leap seconds that we lack look the same, and take up to three epochs to learn. */
  private static final int LATE_GLONASS_EPOCHS_TO_WAIT = 5;

  private static final int TIMELY_EPOCHS_TO_STOP = 60;

  /** Bounds the memory that a stream with a stuck tag takes. */
  private static final int MAX_HELD_FRAMES = 512;

  private final SystemClocks clocks;
  private final Counters counters;
  private final ClockFaults faults;
  private final EpochAssembler out;

  /** In the order of their tags. */
  private final List<ReceivedFrame> held = new ArrayList<>();

  private @Nullable ObservationFrame lastOut;
  private long waitMillis;
  private int lateEpochs;
  private int timelyEpochs;

  LateFrameBuffer(SystemClocks clocks, Counters counters, ClockFaults faults, EpochAssembler out) {
    this.clocks = clocks;
    this.counters = counters;
    this.faults = faults;
    this.out = out;
  }

  /** Takes the first frame of a new time. */
  void begin(ReceivedFrame first) {
    if (++timelyEpochs > TIMELY_EPOCHS_TO_STOP) {
      timelyEpochs = 1;
      lateEpochs = 0;
      waitMillis = 0;
    }
    while (!held.isEmpty() && !isWithinWait(clocks.apart(first.frame(), held.get(0).frame()))) {
      send(held.remove(0));
    }
    add(first);
  }

  private boolean isWithinWait(long ageMillis) {
    return ageMillis > 0 && ageMillis <= waitMillis;
  }

  /** Takes a further frame of the present time. */
  void add(ReceivedFrame arrived) {
    if (waitMillis == 0) {
      send(arrived);
      return;
    }
    if (held.size() >= MAX_HELD_FRAMES) {
      send(held.remove(0));
    }
    held.add(arrived);
  }

  /** Takes a frame whose time the stream has been through before. */
  void addOld(ReceivedFrame arrived) {
    if (waitMillis == 0) {
      out.add(arrived.frame(), arrived.arrivalMillis());
    } else {
      counters.leaveOut(Omission.OUT_OF_ORDER, 1);
    }
  }

  /** Takes a new frame of an earlier epoch. */
  void addLate(ReceivedFrame arrived, long lateMillis) {
    ObservationFrame frame = arrived.frame();
    int place = 0;
    while (place < held.size() && clocks.apart(frame, held.get(place).frame()) != 0) {
      place++;
    }
    if (place < held.size() && held.size() <= MAX_HELD_FRAMES) {
      // The assembler knows an epoch's end by its last frame, so only such a frame goes last.
      while (!frame.more()
          && place < held.size()
          && clocks.apart(frame, held.get(place).frame()) == 0) {
        place++;
      }
      held.add(place, arrived);
      boolean isWhole = lateMillis >= waitMillis && !frame.more();
      while (isWhole && !held.isEmpty() && clocks.apart(frame, held.get(0).frame()) >= 0) {
        send(held.remove(0));
      }
    } else if (lastOut != null && clocks.apart(frame, lastOut) == 0) {
      send(arrived);
    } else {
      counters.leaveOut(Omission.LATE, 1);
    }
    lateEpochs += timelyEpochs > 0 ? 1 : 0;
    timelyEpochs = 0;
    if (lateEpochs
        >= (frame.system() == GnssSystem.GLONASS
            ? LATE_GLONASS_EPOCHS_TO_WAIT
            : LATE_EPOCHS_TO_WAIT)) {
      waitMillis = Math.min(LONGEST_WAIT_MILLIS, Math.max(waitMillis, lateMillis));
      faults.late(frame.system(), lateMillis);
    }
  }

  void flush() {
    held.forEach(this::send);
    held.clear();
    out.flush();
  }

  private void send(ReceivedFrame arrived) {
    lastOut = arrived.frame();
    out.add(arrived.frame(), arrived.arrivalMillis());
  }
}
