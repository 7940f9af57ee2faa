package io.epochwatch.qc.measure.slip;

/**
 * How the slips on one satellite's signals are related. Receivers steer one tracking loop by
 * another, so signals may slip together, and those slips are the hardest to see.
 */
enum SlipPattern {
  /** Each signal by itself. */
  INDEPENDENT,
  /** All by the same number of cycles, which no wide lane shows. */
  SAME_CYCLES,
  /** All by nearly the same length, such as (9, 7), which no geometry-free phase shows. */
  SAME_LENGTH
}
