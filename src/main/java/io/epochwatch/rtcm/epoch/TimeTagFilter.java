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
 * Drops the observation frames of a satellite system whose time tags disagree with the other
 * systems', so that one wrong clock does not break up the station's epochs. A frame with the
 * current epoch's tag, or the expected next one, passes at once. Any other frame waits, and what
 * follows decides:
 *
 * <ul>
 *   <li>If the stream continues at its old time, the waiting frame's tag was wrong, and it is
 *       dropped.
 *   <li>If instead the frame's own system comes again with another tag, time has stepped. The tag
 *       that most systems share becomes the current time.
 * </ul>
 *
 * <p>This is a majority vote among systems, on single frames whose date is not yet known. Whether a
 * step that all systems take is real is decided later, for whole epochs, by {@link EpochDating}.
 */
public final class TimeTagFilter {

  private static final long TOLERANCE_MILLIS =
      GpsTime.TAG_TOLERANCE_NANOS / GpsTime.NANOS_PER_MILLISECOND;

  /** Two tags are one instant only if they differ by less than the interval divided by this. */
  private static final int SAME_INSTANT_PER_INTERVAL = 4;

  /**
   * The filter switches to the dropped systems' time once they have outnumbered the accepted
   * systems in this many epochs in a row.
   */
  private static final int EPOCHS_TO_OUTVOTE = 3;

  /** Bounds memory if a time tag is stuck. A full list forces the vote. */
  private static final int MAX_WAITING_FRAMES = 128;

  /**
   * A frame whose tag is neither accepted nor rejected yet.
   *
   * @param ofNextEpoch the multiple-message bits say that it belongs with the frames after it
   */
  private record Waiting(ReceivedFrame received, boolean ofNextEpoch) {
    ObservationFrame frame() {
      return received.frame();
    }
  }

  private final SystemClocks clocks;
  private final Counters counters;
  private final SecondSourceDetector secondSource;
  private final LateFrameBuffer out;
  private final TimeTagNotices faults;
  private final RecentFrames passed = new RecentFrames();
  private final List<Waiting> waiting = new ArrayList<>();

  /** The first frame of the current epoch. */
  private @Nullable ObservationFrame current;

  /** A bit for each system that has sent a frame in the current epoch. */
  private int currentSystems;

  /** The last frame whose tag includes the day of the week, which a GLONASS tag does not. */
  private @Nullable ObservationFrame lastWithDay;

  private final StreamInterval interval = new StreamInterval();
  private int outvotedEpochs;
  private boolean moreFramesExpected;
  private boolean passedSinceFlush;

  /**
   * Creates a filter that passes its frames to the assembler.
   *
   * @param live whether a notice ends with its cause; a recording keeps its notices for the report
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
    this.faults = new TimeTagNotices(live);
    this.out = new LateFrameBuffer(clocks, counters, faults, assembler);
  }

  public void add(ObservationFrame frame, long arrivalMillis) {
    ReceivedFrame received = new ReceivedFrame(frame, arrivalMillis);
    if (fits(frame)) {
      pass(received);
      return;
    }
    if (isSystemInCurrentEpoch(frame) && !currentSystemWaits()) {
      // Time may have stepped. Frames from systems known to be wrong must not vote on that.
      rejectWaiting(frame, faults::isOff);
    }
    long ownStepMillis = stepSinceWaiting(frame);
    if (ownStepMillis != 0 || waiting.size() == MAX_WAITING_FRAMES) {
      followMajority(ownStepMillis);
      // The frame that confirmed a step passes too. Otherwise two gaps in a row would hold back
      // both epochs.
      if (fits(frame) || (mayBeInterval(ownStepMillis) && sinceCurrent(frame) == ownStepMillis)) {
        pass(received);
        return;
      }
    }
    waiting.add(new Waiting(received, frame.more() && !moreFramesExpected));
  }

  /** Decides on all waiting frames, because the stream has paused or ended. */
  public void flush() {
    if (passedSinceFlush && !waiting.isEmpty() && !isStepAhead()) {
      rejectWaiting(Objects.requireNonNull(current));
    }
    followMajority(0);
    passedSinceFlush = false;
    out.flush();
  }

  public void addNotices(List<String> notices) {
    faults.addNotices(notices);
  }

  private boolean currentSystemWaits() {
    return waiting.stream().anyMatch(each -> isSystemInCurrentEpoch(each.frame()));
  }

  private boolean isStepAhead() {
    return waiting.stream()
        .anyMatch(each -> isSystemInCurrentEpoch(each.frame()) && sinceCurrent(each.frame()) > 0);
  }

  /** Whether the frame belongs to the current epoch, a recent one or the expected next one. */
  private boolean fits(ObservationFrame frame) {
    if (current == null
        || (lastWithDay != null && Math.abs(clocks.apart(frame, lastWithDay)) > Millis.DAY / 2)) {
      return false;
    }
    long stepMillis = sinceCurrent(frame);
    if (stepMillis <= 0 || isSameInstant(stepMillis)) {
      return stepMillis >= -LateFrameBuffer.LONGEST_WAIT_MILLIS;
    }
    // A system that the last epoch lacked can neither shorten the interval nor overrule the others.
    return (interval.covers(stepMillis) || stepMillis == interval.lastMillis())
        && (isSystemInCurrentEpoch(frame)
            || (2 * stepMillis >= interval.millis() && !currentSystemWaits()));
  }

  private void pass(ReceivedFrame received) {
    ObservationFrame frame = received.frame();
    long stepMillis = sinceCurrent(frame);
    if (stepMillis != 0 && isSameInstant(stepMillis)) {
      if (isSystemInCurrentEpoch(frame) || !clocks.join(frame, Objects.requireNonNull(current))) {
        // One receiver may round the tags of one message type and not those of another.
        ObservationFrame lastOfType = passed.lastOfType(frame);
        rejectConflicting(frame, lastOfType != null && sinceCurrent(lastOfType) == 0);
        return;
      }
      stepMillis = 0;
    }
    if (stepMillis > 0) {
      advance(received);
    } else if (stepMillis == 0) {
      markPassed(frame);
      out.add(received);
    } else {
      passBehind(received, -stepMillis);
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
      // The frames still waiting have this same tag. They were just the first of the new epoch.
      List<Waiting> early = List.copyOf(waiting);
      waiting.clear();
      if (!early.isEmpty()) {
        begin(early.get(0).received());
        early.stream().skip(1).forEach(each -> pass(each.received()));
        pass(first);
        return;
      }
    }
    begin(first);
  }

  private void begin(ReceivedFrame first) {
    long stepMillis = current == null ? 0 : sinceCurrent(first.frame());
    if (stepMillis > 0) {
      interval.learn(stepMillis);
    }
    current = first.frame();
    currentSystems = 0;
    markPassed(first.frame());
    faults.nextEpoch();
    out.begin(first);
  }

  private void markPassed(ObservationFrame frame) {
    currentSystems |= bit(frame);
    lastWithDay = frame.system() == GnssSystem.GLONASS ? lastWithDay : frame;
    moreFramesExpected = frame.more();
    passedSinceFlush = true;
    passed.add(frame);
  }

  private void passBehind(ReceivedFrame received, long behindMillis) {
    ObservationFrame frame = received.frame();
    ObservationFrame before = passed.lastOfType(frame);
    if (passed.contains(frame)) {
      out.addOld(received);
    } else if (before == null || clocks.apart(frame, before) >= 0) {
      passed.add(frame);
      out.addLate(received, behindMillis);
    } else {
      secondSource.recordConflict(describeConflict(frame));
      out.addOld(received);
    }
  }

  private boolean isOutvoted(ObservationFrame next) {
    ObservationFrame majority = majority();
    int others = clocks.apart(majority, next) == 0 ? 0 : systemsWith(majority) & ~currentSystems;
    outvotedEpochs =
        Integer.bitCount(others) > Integer.bitCount(currentSystems) ? outvotedEpochs + 1 : 0;
    return outvotedEpochs >= EPOCHS_TO_OUTVOTE;
  }

  /**
   * Starts a new current time, at the stream's start or after a step. Passes the waiting frames
   * whose tags are at or near that of most systems, and drops the others.
   */
  private void followMajority(long ownStepMillis) {
    if (waiting.isEmpty()) {
      return;
    }
    ObservationFrame majority = majority();
    if (current != null && sinceCurrent(majority) < 0 && !passed.contains(majority)) {
      secondSource.recordConflict(describeConflict(majority));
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
    outvotedEpochs = 0;
    lastWithDay = null;
    begin(near.get(0).received());
    if (ownStepMillis > 0) {
      interval.limitTo(ownStepMillis);
    }
    near.stream().skip(1).forEach(each -> pass(each.received()));
    far.forEach(each -> reject(each.frame(), majority));
  }

  /** A waiting frame whose tag most systems share; on a tie, that of the system listed first. */
  private ObservationFrame majority() {
    return Collections.max(
        waiting.stream().map(Waiting::frame).toList(),
        Comparator.comparingInt((ObservationFrame frame) -> Integer.bitCount(systemsWith(frame)))
            .thenComparing(ObservationFrame::system, Comparator.reverseOrder()));
  }

  /**
   * Returns a bit for each system that has a waiting frame with this tag. A GLONASS tag matches
   * every day of the week, so it counts towards other systems' tags but they do not count for it.
   */
  private int systemsWith(ObservationFrame frame) {
    int systems = bit(frame);
    for (Waiting other : waiting) {
      boolean agrees = Math.abs(clocks.apart(other.frame(), frame)) <= TOLERANCE_MILLIS;
      systems |= agrees && frame.system() != GnssSystem.GLONASS ? bit(other.frame()) : 0;
    }
    return systems;
  }

  /** Returns the step from this system's first waiting frame to this frame, or zero if none. */
  private long stepSinceWaiting(ObservationFrame frame) {
    for (Waiting each : waiting) {
      if (each.frame().system() == frame.system()) {
        long stepMillis = clocks.apart(frame, each.frame());
        return Math.abs(stepMillis) > TOLERANCE_MILLIS ? stepMillis : 0;
      }
    }
    return 0;
  }

  /** Drops every waiting frame whose tag differs from this frame's. */
  private void rejectWaiting(ObservationFrame next) {
    rejectWaiting(next, system -> true);
  }

  private void rejectWaiting(ObservationFrame next, Predicate<GnssSystem> ofSystem) {
    for (Iterator<Waiting> all = waiting.iterator(); all.hasNext(); ) {
      Waiting each = all.next();
      if (ofSystem.test(each.frame().system())
          && Math.abs(clocks.apart(each.frame(), next)) > TOLERANCE_MILLIS) {
        reject(each.frame(), each.ofNextEpoch() ? next : Objects.requireNonNull(current));
        all.remove();
      }
    }
  }

  private void reject(ObservationFrame frame, ObservationFrame trusted) {
    if (passed.contains(frame)) {
      counters.leaveOut(Omission.REPEATED, 1);
    } else if (frame.empty()) {
      counters.leaveOut(Omission.NO_TIME, 1);
    } else if (isSystemInCurrentEpoch(frame)) {
      rejectConflicting(frame, true);
    } else {
      counters.leaveOut(Omission.SYSTEM_CLOCK, 1);
      faults.recordOffset(frame.system(), clocks.apart(frame, trusted));
    }
  }

  /** Drops a frame whose system has already sent the current epoch under another tag. */
  private void rejectConflicting(ObservationFrame frame, boolean suspicious) {
    if (suspicious) {
      secondSource.recordConflict(describeConflict(frame));
    }
    counters.leaveOut(
        secondSource.evidence().isEmpty() ? Omission.OUT_OF_ORDER : Omission.SECOND_SOURCE, 1);
  }

  private static String describeConflict(ObservationFrame frame) {
    return frame.system().displayName() + " comes with two runs of time tags";
  }

  private static boolean mayBeInterval(long stepMillis) {
    return stepMillis > 0 && stepMillis <= StreamInterval.ASSUMED_MILLIS;
  }

  private boolean isSameInstant(long stepMillis) {
    return Math.abs(stepMillis) <= TOLERANCE_MILLIS
        && SAME_INSTANT_PER_INTERVAL * Math.abs(stepMillis) < interval.millis();
  }

  private long sinceCurrent(ObservationFrame frame) {
    return clocks.apart(frame, Objects.requireNonNull(current));
  }

  private boolean isSystemInCurrentEpoch(ObservationFrame frame) {
    return (currentSystems & bit(frame)) != 0;
  }

  private static int bit(ObservationFrame frame) {
    return 1 << frame.system().ordinal();
  }
}
