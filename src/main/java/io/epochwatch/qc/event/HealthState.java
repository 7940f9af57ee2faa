package io.epochwatch.qc.event;

import io.epochwatch.text.Keyed;

/** The overall health of a station, as events, metrics and the status page show it. */
public enum HealthState implements Keyed {
  /** The station has not yet sent enough data for its baselines to be learnt. */
  WARMING_UP,
  OK,
  /** The station sends data, but has at least one problem. */
  DEGRADED,
  /** The station sends no observations. */
  DOWN
}
