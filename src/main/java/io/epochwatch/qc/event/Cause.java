package io.epochwatch.qc.event;

import java.util.Locale;

/** The kinds of problem that a station can have. */
public enum Cause {
  STREAM_DOWN,
  MISSING_EPOCHS,
  LATENCY,
  SYSTEM_LOST,
  SIGNAL_LOST,
  FEW_SATELLITES,
  CN0_DROP_BAND,
  CN0_DROP_ALL,
  MULTIPATH_RISE,
  SLIP_BURST,
  POSITION_SHIFT,
  METADATA_CHANGE,
  CORRUPT_FRAMES;

  /** The name in JSON and metric labels, such as {@code stream_down}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
