package io.epochwatch.qc.measure.slip;

/**
 * The ways in which slips on the signals of one satellite can be related, each with its own prior
 * probability in {@link SlipPrior}. Receivers aid one tracking loop with another, so signals often
 * slip together, and such slips are the hardest to detect.
 */
enum SlipPattern {

  /** Each signal slips independently of the others. */
  INDEPENDENT,

  /**
   * All signals slip by the same number of cycles, which is invisible in a wide-lane combination.
   */
  SAME_CYCLES,
  /**
   * All signals slip by nearly the same length, such as 9 cycles on L1 and 7 on L2, which is
   * invisible in the geometry-free combination.
   */
  SAME_LENGTH
}
