package io.epochwatch.serve.network;

import io.epochwatch.text.Keyed;

/** How a station stands at this moment, worst first: its health, unless that is out of date. */
public enum StationCondition implements Keyed {
  DOWN,
  /** Its status has not been renewed, so nothing is known of it now. */
  STALE,
  DEGRADED,
  WARMING_UP,
  OK,
  /** Its source was a file, which has been read to the end. */
  ENDED
}
