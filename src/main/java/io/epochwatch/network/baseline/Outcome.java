package io.epochwatch.network.baseline;

import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.text.Keyed;

/**
 * The reason for a verdict on a station's coordinates. The lower-case name is published as {@code
 * reason}.
 */
public enum Outcome implements Keyed {
  AGREES(Verdict.PASS),

  /** The station is wrong: its neighbours outvote it, or its antenna is known to have moved. */
  DISAGREES(Verdict.FAIL),

  /** It disagrees with a neighbour, and there is no majority to say which is wrong. */
  NO_MAJORITY(Verdict.FAIL),

  /**
   * It disagrees with a neighbour, and another one is not yet measured well enough to say which is
   * wrong.
   */
  UNDECIDED(Verdict.UNKNOWN),

  /** The baselines are not yet accurate enough, or have no solution at all. */
  TOO_LITTLE_DATA(Verdict.UNKNOWN),

  /** The station has no expected or broadcast position. */
  NO_POSITION(Verdict.UNKNOWN),

  /**
   * No neighbour has an expected or broadcast position and an antenna that is still in its place.
   */
  NO_REFERENCE(Verdict.UNKNOWN),

  NO_NEIGHBOUR(Verdict.UNKNOWN),
  NO_ORBITS(Verdict.UNKNOWN),
  ONE_BAND(Verdict.UNKNOWN),

  /** The antenna is moving, or the data are frozen or mixed. */
  UNSTEADY(Verdict.UNKNOWN);

  private final Verdict verdict;

  Outcome(Verdict verdict) {
    this.verdict = verdict;
  }

  public Verdict verdict() {
    return verdict;
  }
}
