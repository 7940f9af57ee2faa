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
 * A reordering buffer for streams in which one satellite system's frames keep arriving after the
 * next epoch has begun. It holds the other systems' frames back for as long as that system is late,
 * so that {@link EpochAssembler} still receives whole epochs. Frames pass straight through until a
 * stream has shown this fault, and again once the fault has stopped.
 */
final class LateFrameBuffer {

  /** A system that is later than this is left out, so that it cannot delay the whole station. */
  static final long LONGEST_WAIT_MILLIS = 5 * Millis.SECOND;

  /** One late frame may be an accident, so buffering starts with the second late epoch. */
  private static final int LATE_EPOCHS_TO_WAIT = 2;

  /**
   * GLONASS also looks late after a leap second that is not in the table, and that takes up to
   * three epochs to learn.
   */
  private static final int LATE_GLONASS_EPOCHS_TO_WAIT = 5;

  /** Buffering stops after this many epochs without a late frame, which is a minute at 1 Hz. */
  private static final int TIMELY_EPOCHS_TO_STOP = 60;

  /** Bounds the memory that a stream with a stuck tag takes. */
  private static final int MAX_HELD_FRAMES = 512;

  private final SystemClocks clocks;
  private final Counters counters;
  private final TimeTagNotices faults;
  private final EpochAssembler out;

  /** The buffered frames, in the order of their time tags. */
  private final List<ReceivedFrame> held = new ArrayList<>();

  private @Nullable ObservationFrame lastOut;
  private long waitMillis;
  private int lateEpochs;
  private int timelyEpochs;

  LateFrameBuffer(
      SystemClocks clocks, Counters counters, TimeTagNotices faults, EpochAssembler out) {
    this.clocks = clocks;
    this.counters = counters;
    this.faults = faults;
    this.out = out;
  }

  /** Adds the first frame of a new epoch, and releases the frames that have waited long enough. */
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

  /** Adds a further frame of the current epoch. */
  void add(ReceivedFrame received) {
    if (waitMillis == 0) {
      send(received);
      return;
    }
    if (held.size() >= MAX_HELD_FRAMES) {
      send(held.remove(0));
    }
    held.add(received);
  }

  /** Adds a frame that repeats an earlier one, or is older than the last of its message type. */
  void addOld(ReceivedFrame received) {
    if (waitMillis == 0) {
      out.add(received.frame(), received.arrivalMillis());
    } else {
      counters.leaveOut(Omission.OUT_OF_ORDER, 1);
    }
  }

  /** Adds a late frame, which belongs to an earlier epoch and has not come before. */
  void addLate(ReceivedFrame received, long lateMillis) {
    ObservationFrame frame = received.frame();
    int place = 0;
    while (place < held.size() && clocks.apart(frame, held.get(place).frame()) != 0) {
      place++;
    }
    if (place < held.size() && held.size() <= MAX_HELD_FRAMES) {
      // The assembler closes an epoch at its last frame, so a late frame goes to the end of its
      // epoch only if its multiple-message bit is clear.
      while (!frame.more()
          && place < held.size()
          && clocks.apart(frame, held.get(place).frame()) == 0) {
        place++;
      }
      held.add(place, received);
      boolean isWhole = lateMillis >= waitMillis && !frame.more();
      while (isWhole && !held.isEmpty() && clocks.apart(frame, held.get(0).frame()) >= 0) {
        send(held.remove(0));
      }
    } else if (lastOut != null && clocks.apart(frame, lastOut) == 0) {
      send(received);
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
      faults.recordLate(frame.system(), lateMillis);
    }
  }

  void flush() {
    held.forEach(this::send);
    held.clear();
    out.flush();
  }

  private void send(ReceivedFrame received) {
    lastOut = received.frame();
    out.add(received.frame(), received.arrivalMillis());
  }
}
