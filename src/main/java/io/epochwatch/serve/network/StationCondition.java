package io.epochwatch.serve.network;

import io.epochwatch.text.Keyed;

/**
 * The state that the API and the status page show for a station, worst first. It is the station's
 * health, unless its status is out of date or its file has ended.
 */
public enum StationCondition implements Keyed {
  DOWN,
  /** The status has not been renewed for 30 s, so the station's present health is unknown. */
  STALE,
  DEGRADED,
  WARMING_UP,
  OK,
  /** The station's source was a file, which has been read to the end. */
  ENDED
}
