package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.Omission;
import org.jspecify.annotations.Nullable;

/**
 * Groups consecutive RTCM observation frames that share a time tag into one epoch, and passes it to
 * {@link EpochDating}. An epoch is passed on as soon as {@link EpochEndDetector} recognises its
 * last frame, or else when a frame of the next epoch arrives.
 */
public final class EpochAssembler {
  private final EpochDating dating;
  private final SystemClocks clocks;
  private final Counters counters;
  private final EpochEndDetector ends = new EpochEndDetector();

  private @Nullable EpochFrames open;
  private @Nullable EpochFrames closed;

  /**
   * A frame with an unexpected tag. It is dropped if the next frame continues the open epoch, and
   * otherwise begins a new epoch.
   */
  private @Nullable EpochFrames stray;

  public EpochAssembler(EpochDating dating, SystemClocks clocks, Counters counters) {
    this.dating = dating;
    this.clocks = clocks;
    this.counters = counters;
  }

  void add(ObservationFrame frame, long arrivalMillis) {
    TimeTag tag = clocks.tag(frame);
    if (stray != null && open != null && tag.minus(tagOf(open)) == 0) {
      counters.leaveOut(Omission.OUT_OF_ORDER, 1);
      stray = null;
    }
    promoteStray();
    if (open != null) {
      continueAfter(open, frame, tag, arrivalMillis);
    } else if (closed != null && tag.minus(tagOf(closed)) == 0) {
      counters.leaveOut(closed.hasCopyOf(frame) ? Omission.REPEATED : Omission.LATE, 1);
      if (!closed.hasCopyOf(frame)) {
        ends.wasNotLast(closed.last());
      }
    } else {
      begin(new EpochFrames(frame, arrivalMillis));
    }
  }

  /** Passes on the open epoch, complete or not. */
  void flush() {
    promoteStray();
    if (open != null) {
      close(open, null);
    }
  }

  private void continueAfter(EpochFrames epoch, ObservationFrame frame, TimeTag tag, long arrival) {
    long stepMillis = tag.minus(tagOf(epoch));
    if (stepMillis == 0) {
      ObservationFrame before = epoch.last();
      if (epoch.hasCopyOf(frame) || !epoch.add(frame, arrival)) {
        counters.leaveOut(Omission.REPEATED, 1);
      } else {
        ends.wasNotLast(before);
        closeIfComplete(epoch);
      }
    } else if (dating.isUsualStep(stepMillis)) {
      close(epoch, tag);
      begin(new EpochFrames(frame, arrival));
    } else {
      stray = new EpochFrames(frame, arrival);
    }
  }

  private void promoteStray() {
    EpochFrames next = stray;
    stray = null;
    if (next != null && open != null) {
      close(open, tagOf(next));
      begin(next);
    }
  }

  private void begin(EpochFrames epoch) {
    open = epoch;
    closeIfComplete(epoch);
  }

  private void closeIfComplete(EpochFrames epoch) {
    if (ends.isComplete(epoch)) {
      close(epoch, null);
    }
  }

  private void close(EpochFrames epoch, @Nullable TimeTag next) {
    open = null;
    closed = epoch;
    ends.wasLast(epoch.last());
    dating.offer(epoch, tagOf(epoch), next);
  }

  private TimeTag tagOf(EpochFrames epoch) {
    return clocks.tag(epoch.referenceFrame());
  }
}
