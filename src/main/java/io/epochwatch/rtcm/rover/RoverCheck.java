package io.epochwatch.rtcm.rover;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.RoverFault;
import io.epochwatch.station.RoverFault.Kind;
import io.epochwatch.station.RoverVerdict;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * Judges an RTCM stream as an RTK rover needs it. It is part of the decoder, so it sees the message
 * headers, and the stream before any filter such as {@code --systems}.
 *
 * <p>It counts over windows of 5 s, and at least two epochs. Each window gives a {@link
 * RoverVerdict} with the faults that stop a rover, and notices about what harms only some rovers.
 */
public final class RoverCheck {
  private static final long WINDOW_MILLIS = 5 * Millis.SECOND;
  private static final int WINDOW_EPOCHS = 2;

  /** RTKLIB discards older corrections by default, and u-blox does after 60 s. */
  private static final long MAX_AGE_MILLIS = 30 * Millis.SECOND;

  /** Stations for RTK send every second, and the slowest every 5 s. */
  private static final long SLOW_STEP_MILLIS = 5 * Millis.SECOND;

  /** Time tags may lie this far from their nominal times. */
  private static final long TAG_TOLERANCE_MILLIS = 100;

  /** Fewer long steps in a row may be gaps, and not the stream's rate. */
  private static final int STEPS_FOR_RATE = 4;

  private final HeaderCheck headers = new HeaderCheck();
  private final PhaseCheck phases = new PhaseCheck();
  private final GlonassChannelCheck channels = new GlonassChannelCheck();
  private final RoverNotices notices;
  private final long[] recentStepsMillis = new long[STEPS_FOR_RATE];
  private RoverVerdict verdict = RoverVerdict.UNKNOWN;
  private long epochs;
  private long lastMillis;
  private long windowMillis;
  private int windowEpochs;

  /** A live stream's notices end with their faults. A recording keeps them for its report. */
  public RoverCheck(boolean live) {
    notices = new RoverNotices(live);
  }

  /** Takes every observation frame as it arrives, also one that the decoder then leaves out. */
  public void addObservation(ObservationFrame frame) {
    headers.addObservation(frame);
  }

  /** Takes a well-formed 1005 or 1006. */
  public void addPosition(Frame frame) {
    headers.addPosition(frame);
  }

  /** Takes the frequency channel that a GLONASS ephemeris gives. */
  public void addChannel(Satellite glonass, int channel) {
    channels.addFromEphemeris(glonass, channel);
  }

  /**
   * Takes a decoded epoch with its frames, and returns the verdict that holds now.
   *
   * @param zeroLockSystems the systems whose lock times stay at zero, as bits by ordinal
   */
  public RoverVerdict addEpoch(List<ObservationFrame> frames, Epoch epoch, int zeroLockSystems) {
    long nowMillis = Millis.of(epoch.time());
    long stepMillis = epochs == 0 ? 0 : Math.abs(nowMillis - lastMillis);
    lastMillis = nowMillis;
    recentStepsMillis[(int) (epochs++ % STEPS_FOR_RATE)] = stepMillis;
    long intervalMillis = Long.MAX_VALUE;
    for (long step : recentStepsMillis) {
      intervalMillis = Math.min(intervalMillis, step);
    }
    headers.addEpoch(frames, Math.min(stepMillis, Math.max(intervalMillis, Millis.SECOND)));
    phases.add(epoch, nowMillis);
    windowMillis += stepMillis;
    windowEpochs++;
    if (windowEpochs >= WINDOW_EPOCHS && windowMillis >= WINDOW_MILLIS - TAG_TOLERANCE_MILLIS) {
      verdict = judge(epoch, intervalMillis, zeroLockSystems);
      windowMillis = 0;
      windowEpochs = 0;
    } else if (verdict.smoothedSystems() != headers.smoothedSystems()) {
      verdict = new RoverVerdict(verdict.judged(), verdict.faults(), headers.smoothedSystems());
    }
    return verdict;
  }

  private RoverVerdict judge(Epoch last, long intervalMillis, int zeroLockSystems) {
    List<RoverFault> faults = new ArrayList<>();
    headers.judge(faults, notices);
    double intervalSeconds = (double) Math.round(intervalMillis / 1e3);
    if (intervalMillis > MAX_AGE_MILLIS + TAG_TOLERANCE_MILLIS) {
      faults.add(RoverFault.ofStream(Kind.RARE_EPOCHS, Text.duration(intervalSeconds)));
    } else if (intervalMillis > SLOW_STEP_MILLIS + TAG_TOLERANCE_MILLIS) {
      notices.note(
          "interval",
          "observations come only every "
              + Text.duration(intervalSeconds)
              + ", so a rover works with old corrections and is slow to fix: for RTK, send them"
              + " every second");
    }
    phases.judge(lastMillis, faults, notices);
    channels.judge(last, notices);
    if (zeroLockSystems != 0) {
      notices.note(
          "lock",
          "the lock times of "
              + RoverNotices.names(zeroLockSystems)
              + " stay at zero, so a rover either misses cycle slips or, like RTKLIB, starts its"
              + " ambiguities anew at every epoch: check the receiver's firmware and any converter"
              + " after it");
    }
    notices.endWindow(faults, windowEpochs);
    // Slow epochs may be too rare for a rover, which only more of them can show.
    boolean rateIsKnown = epochs > STEPS_FOR_RATE || windowMillis <= MAX_AGE_MILLIS;
    return new RoverVerdict(rateIsKnown || verdict.judged(), faults, headers.smoothedSystems());
  }

  public void addNotices(List<String> all) {
    notices.addTo(all);
  }
}
