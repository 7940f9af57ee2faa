package io.epochwatch.qc.event;

import io.epochwatch.text.Keyed;

/** How a station is doing. */
public enum HealthState implements Keyed {
  /** It has not yet sent enough for a normal to be learnt. */
  WARMING_UP,
  OK,
  /** It sends data, which has become worse than its normal. */
  DEGRADED,
  /** It sends no observations. */
  DOWN
}
