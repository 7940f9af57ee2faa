package io.epochwatch.qc.event;

import java.util.Locale;

/** How a station is doing. */
public enum HealthState {
  /** It has not yet sent enough for a normal to be learnt. */
  WARMING_UP,
  OK,
  /** It sends data, which has become worse than its normal. */
  DEGRADED,
  /** It sends no observations. */
  DOWN;

  /** The name in JSON and metric labels, such as {@code warming_up}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
