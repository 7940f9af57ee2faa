package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.Omission;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one system's wrong time tags from harming the others. A frame that carries the stream's
 * present time, or the next, passes at once, and so does every frame of an ordinary stream. Any
 * other waits. If the stream then goes on without it, its clock is off and it is left out. If
 * instead its own system comes again, time has stepped, and the tag of most systems is the new
 * time.
 */
public final class TimeTagFilter {

  private static final long TOLERANCE_MILLIS =
      GpsTime.TAG_TOLERANCE_NANOS / GpsTime.NANOS_PER_MILLISECOND;

  /** Tags that are nearer than this share of the interval belong to one instant. */
  private static final int SAME_INSTANT_PER_INTERVAL = 4;

  /** The stream follows other systems once they have been the majority at so many epochs. */
  private static final int EPOCHS_TO_OUTVOTE = 3;

  private static final int MAX_WAITING_FRAMES = 128;

  /**
   * @param ofNextEpoch by the multiple-message bits, it belongs with the frames after it
   */
  private record Waiting(ReceivedFrame arrived, boolean ofNextEpoch) {
    ObservationFrame frame() {
      return arrived.frame();
    }
  }

  private final SystemClocks clocks;
  private final Counters counters;
  private final SecondSourceDetector secondSource;
  private final LateFrameBuffer out;
  private final ClockFaults faults;
  private final RecentFrames passed = new RecentFrames();
  private final List<Waiting> waiting = new ArrayList<>();

  /** The first frame with the present time, and a bit for each system that has come with it. */
  private @Nullable ObservationFrame present;

  private int presentSystems;

  /** The last frame that told the day of the week, which GLONASS's does not. */
  private @Nullable ObservationFrame lastWithDay;

  private final StreamInterval usual = new StreamInterval();
  private int outvoted;
  private boolean epochGoesOn;
  private boolean passedSinceFlush;

  /**
   * @param live a notice ends with its cause; that of a recording stays for its report
   */
  public TimeTagFilter(
      SystemClocks clocks,
      Counters counters,
      SecondSourceDetector secondSource,
      EpochAssembler assembler,
      boolean live) {
    this.clocks = clocks;
    this.counters = counters;
    this.secondSource = secondSource;
    this.faults = new ClockFaults(live);
    this.out = new LateFrameBuffer(clocks, counters, faults, assembler);
  }

  public void add(ObservationFrame frame, long arrivalMillis) {
    ReceivedFrame arrived = new ReceivedFrame(frame, arrivalMillis);
    if (fits(frame)) {
      pass(arrived);
      return;
    }
    if (isPresent(frame) && !presentSystemWaits()) {
      // Time may have stepped. A wrong clock's frames of the epoch before have no vote on that.
      rejectWaiting(frame, faults::isOff);
    }
    long ownStepMillis = stepSinceWaiting(frame);
    if (ownStepMillis != 0 || waiting.size() == MAX_WAITING_FRAMES) {
      followMajority(ownStepMillis);
      // A frame that has vouched for a step passes too, or two gaps in a row would hold both
      // epochs.
      if (fits(frame) || (mayBeInterval(ownStepMillis) && sincePresent(frame) == ownStepMillis)) {
        pass(arrived);
        return;
      }
    }
    waiting.add(new Waiting(arrived, frame.more() && !epochGoesOn));
  }

  /** No frame follows for now. */
  public void flush() {
    if (passedSinceFlush && !waiting.isEmpty() && !isStepAhead()) {
      rejectWaiting(Objects.requireNonNull(present));
    }
    followMajority(0);
    passedSinceFlush = false;
    out.flush();
  }

  public void addNotices(List<String> notices) {
    faults.addNotices(notices);
  }

  private boolean presentSystemWaits() {
    return waiting.stream().anyMatch(each -> isPresent(each.frame()));
  }

  private boolean isStepAhead() {
    return waiting.stream()
        .anyMatch(each -> isPresent(each.frame()) && sincePresent(each.frame()) > 0);
  }

  private boolean fits(ObservationFrame frame) {
    if (present == null
        || (lastWithDay != null && Math.abs(clocks.apart(frame, lastWithDay)) > Millis.DAY / 2)) {
      return false;
    }
    long stepMillis = sincePresent(frame);
    if (stepMillis <= 0 || isSameInstant(stepMillis)) {
      return stepMillis >= -LateFrameBuffer.LONGEST_WAIT_MILLIS;
    }
    // A system that the last epoch lacked can neither shorten the interval nor overrule the others.
    return (usual.covers(stepMillis) || stepMillis == usual.lastMillis())
        && (isPresent(frame) || (2 * stepMillis >= usual.millis() && !presentSystemWaits()));
  }

  private void pass(ReceivedFrame arrived) {
    ObservationFrame frame = arrived.frame();
    long stepMillis = sincePresent(frame);
    if (stepMillis != 0 && isSameInstant(stepMillis)) {
      if (isPresent(frame) || !clocks.join(frame, Objects.requireNonNull(present))) {
        // One receiver may round the tags of one message type and not those of another.
        ObservationFrame twin = passed.lastOfType(frame);
        rejectRival(frame, twin != null && sincePresent(twin) == 0);
        return;
      }
      stepMillis = 0;
    }
    if (stepMillis > 0) {
      advance(arrived);
    } else if (stepMillis == 0) {
      note(frame);
      out.add(arrived);
    } else {
      passBehind(arrived, -stepMillis);
    }
  }

  private void advance(ReceivedFrame first) {
    if (!waiting.isEmpty()) {
      if (isOutvoted(first.frame())) {
        followMajority(0);
        waiting.add(new Waiting(first, true));
        return;
      }
      rejectWaiting(first.frame());
      // What still waits has this very tag, and was merely the first to show the step.
      List<Waiting> early = List.copyOf(waiting);
      waiting.clear();
      if (!early.isEmpty()) {
        begin(early.get(0).arrived());
        early.stream().skip(1).forEach(each -> pass(each.arrived()));
        pass(first);
        return;
      }
    }
    begin(first);
  }

  private void begin(ReceivedFrame first) {
    long stepMillis = present == null ? 0 : sincePresent(first.frame());
    if (stepMillis > 0) {
      usual.learn(stepMillis);
    }
    present = first.frame();
    presentSystems = 0;
    note(first.frame());
    faults.nextEpoch();
    out.begin(first);
  }

  private void note(ObservationFrame frame) {
    presentSystems |= bit(frame);
    lastWithDay = frame.system() == GnssSystem.GLONASS ? lastWithDay : frame;
    epochGoesOn = frame.more();
    passedSinceFlush = true;
    passed.add(frame);
  }

  private void passBehind(ReceivedFrame arrived, long behindMillis) {
    ObservationFrame frame = arrived.frame();
    ObservationFrame before = passed.lastOfType(frame);
    if (passed.contains(frame)) {
      out.addOld(arrived);
    } else if (before == null || clocks.apart(frame, before) >= 0) {
      passed.add(frame);
      out.addLate(arrived, behindMillis);
    } else {
      secondSource.heard(twoClocks(frame));
      out.addOld(arrived);
    }
  }

  private boolean isOutvoted(ObservationFrame next) {
    ObservationFrame majority = majority();
    int others = clocks.apart(majority, next) == 0 ? 0 : systemsWith(majority) & ~presentSystems;
    outvoted = Integer.bitCount(others) > Integer.bitCount(presentSystems) ? outvoted + 1 : 0;
    return outvoted >= EPOCHS_TO_OUTVOTE;
  }

  /** Time has stepped, or starts: passes what waits with the tag of most systems, or beside it. */
  private void followMajority(long ownStepMillis) {
    if (waiting.isEmpty()) {
      return;
    }
    ObservationFrame majority = majority();
    if (present != null && sincePresent(majority) < 0 && !passed.contains(majority)) {
      secondSource.heard(twoClocks(majority));
    }
    List<Waiting> near = new ArrayList<>();
    for (Waiting each : waiting) {
      long apart = clocks.apart(each.frame(), majority);
      if ((apart <= TOLERANCE_MILLIS && apart >= -LateFrameBuffer.LONGEST_WAIT_MILLIS)
          || (mayBeInterval(ownStepMillis) && Math.abs(apart) == ownStepMillis)) {
        near.add(each);
      }
    }
    List<Waiting> far = new ArrayList<>(waiting);
    far.removeAll(near);
    waiting.clear();
    outvoted = 0;
    lastWithDay = null;
    begin(near.get(0).arrived());
    if (ownStepMillis > 0) {
      usual.limitTo(ownStepMillis);
    }
    near.stream().skip(1).forEach(each -> pass(each.arrived()));
    far.forEach(each -> reject(each.frame(), majority));
  }

  /** A waiting frame whose tag most systems share; on a tie, that of the system listed first. */
  private ObservationFrame majority() {
    return Collections.max(
        waiting.stream().map(Waiting::frame).toList(),
        Comparator.comparingInt((ObservationFrame frame) -> Integer.bitCount(systemsWith(frame)))
            .thenComparing(ObservationFrame::system, Comparator.reverseOrder()));
  }

  /** GLONASS agrees with every day of the week, so it can second a tag but not gather others. */
  private int systemsWith(ObservationFrame frame) {
    int systems = bit(frame);
    for (Waiting other : waiting) {
      boolean agrees = Math.abs(clocks.apart(other.frame(), frame)) <= TOLERANCE_MILLIS;
      systems |= agrees && frame.system() != GnssSystem.GLONASS ? bit(other.frame()) : 0;
    }
    return systems;
  }

  /** From the first waiting frame of this frame's system; zero if it has not moved on. */
  private long stepSinceWaiting(ObservationFrame frame) {
    for (Waiting each : waiting) {
      if (each.frame().system() == frame.system()) {
        long stepMillis = clocks.apart(frame, each.frame());
        return Math.abs(stepMillis) > TOLERANCE_MILLIS ? stepMillis : 0;
      }
    }
    return 0;
  }

  /** Leaves out all that waits with another tag than this frame's. */
  private void rejectWaiting(ObservationFrame next) {
    rejectWaiting(next, system -> true);
  }

  private void rejectWaiting(ObservationFrame next, Predicate<GnssSystem> ofSystem) {
    for (Iterator<Waiting> all = waiting.iterator(); all.hasNext(); ) {
      Waiting each = all.next();
      if (ofSystem.test(each.frame().system())
          && Math.abs(clocks.apart(each.frame(), next)) > TOLERANCE_MILLIS) {
        reject(each.frame(), each.ofNextEpoch() ? next : Objects.requireNonNull(present));
        all.remove();
      }
    }
  }

  private void reject(ObservationFrame frame, ObservationFrame trusted) {
    if (passed.contains(frame)) {
      counters.leaveOut(Omission.REPEATED, 1);
    } else if (frame.empty()) {
      counters.leaveOut(Omission.NO_TIME, 1);
    } else if (isPresent(frame)) {
      rejectRival(frame, true);
    } else {
      counters.leaveOut(Omission.SYSTEM_CLOCK, 1);
      faults.off(frame.system(), clocks.apart(frame, trusted));
    }
  }

  /** The frame's system has also come with the present time. */
  private void rejectRival(ObservationFrame frame, boolean suspicious) {
    if (suspicious) {
      secondSource.heard(twoClocks(frame));
    }
    counters.leaveOut(
        secondSource.evidence().isEmpty() ? Omission.OUT_OF_ORDER : Omission.SECOND_SOURCE, 1);
  }

  private static String twoClocks(ObservationFrame frame) {
    return frame.system().displayName() + " comes with two runs of time tags";
  }

  private static boolean mayBeInterval(long stepMillis) {
    return stepMillis > 0 && stepMillis <= StreamInterval.ASSUMED_MILLIS;
  }

  private boolean isSameInstant(long stepMillis) {
    return Math.abs(stepMillis) <= TOLERANCE_MILLIS
        && SAME_INSTANT_PER_INTERVAL * Math.abs(stepMillis) < usual.millis();
  }

  private long sincePresent(ObservationFrame frame) {
    return clocks.apart(frame, Objects.requireNonNull(present));
  }

  private boolean isPresent(ObservationFrame frame) {
    return (presentSystems & bit(frame)) != 0;
  }

  private static int bit(ObservationFrame frame) {
    return 1 << frame.system().ordinal();
  }
}
