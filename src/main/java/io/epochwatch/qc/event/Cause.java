package io.epochwatch.qc.event;

import io.epochwatch.text.Keyed;

/**
 * The kinds of health problem that a station can have. The lower-case name is the {@code cause} in
 * events, metrics and the API, and {@code docs/methods/health.md} gives the rule for each.
 */
public enum Cause implements Keyed {
  STREAM_DOWN,
  MISSING_EPOCHS,
  LATENCY,
  SYSTEM_LOST,
  SIGNAL_LOST,
  FEW_SATELLITES,
  CN0_DROP_BAND,
  CN0_DROP_ALL,
  OBSTRUCTION,
  MULTIPATH_RISE,
  SLIP_BURST,
  POSITION_SHIFT,
  METADATA_CHANGE,
  CORRUPT_FRAMES,
  MIXED_SOURCES,
  FROZEN,
  WRONG_POSITION,
  UNUSABLE_STREAM
}
