package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.ArrayList;
import java.util.List;

/** The observation frames that share one time tag. */
public final class EpochFrames {
  /** Far more than all systems need in every format at once; bounds a stream whose tag is stuck. */
  private static final int MAX_FRAMES = 128;

  private final List<ObservationFrame> frames = new ArrayList<>();
  private ObservationFrame timekeeper;
  private long arrivalMillis;
  private boolean empty;

  EpochFrames(ObservationFrame first, long arrivalMillis) {
    this.timekeeper = first;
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
    if (timekeeper.system() == GnssSystem.GLONASS || SystemClocks.keepsGpsTime(frame.system())) {
      timekeeper = frame;
    }
    return true;
  }

  List<ObservationFrame> frames() {
    return frames;
  }

  ObservationFrame last() {
    return frames.get(frames.size() - 1);
  }

  /** The frame whose tag says most: one in GPS time if there is one, and GLONASS's last. */
  ObservationFrame timekeeper() {
    return timekeeper;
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
