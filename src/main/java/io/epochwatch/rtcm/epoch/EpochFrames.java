package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.ArrayList;
import java.util.List;

/**
 * The RTCM observation frames that share one time tag: an epoch that is not yet decoded. {@link
 * EpochAssembler} fills it, and {@link EpochDecoder} later reads the observations from its frames.
 */
public final class EpochFrames {
  /** Far more than all systems need in all formats. It bounds memory if the time tag is stuck. */
  private static final int MAX_FRAMES = 128;

  private final List<ObservationFrame> frames = new ArrayList<>();
  private ObservationFrame referenceFrame;
  private long arrivalMillis;
  private boolean empty;

  EpochFrames(ObservationFrame first, long arrivalMillis) {
    this.referenceFrame = first;
    this.arrivalMillis = arrivalMillis;
    this.empty = first.empty();
    frames.add(first);
  }

  /** Adds a frame, unless the epoch is full. */
  boolean add(ObservationFrame frame, long frameArrivalMillis) {
    if (frames.size() == MAX_FRAMES) {
      return false;
    }
    frames.add(frame);
    arrivalMillis = frameArrivalMillis;
    empty &= frame.empty();
    if (referenceFrame.system() == GnssSystem.GLONASS
        || SystemClocks.keepsGpsTime(frame.system())) {
      referenceFrame = frame;
    }
    return true;
  }

  List<ObservationFrame> frames() {
    return frames;
  }

  ObservationFrame last() {
    return frames.get(frames.size() - 1);
  }

  /**
   * Returns the frame whose tag dates the epoch. A system in GPS time is preferred, then BeiDou,
   * and last GLONASS, whose tag lacks the day and depends on leap seconds.
   */
  ObservationFrame referenceFrame() {
    return referenceFrame;
  }

  public long arrivalMillis() {
    return arrivalMillis;
  }

  /** Whether no frame holds a satellite. */
  boolean isEmpty() {
    return empty;
  }

  boolean hasCopyOf(ObservationFrame other) {
    for (ObservationFrame frame : frames) {
      if (frame.type() == other.type() && frame.frame().crc() == other.frame().crc()) {
        return true;
      }
    }
    return false;
  }
}
