package io.epochwatch.serve.network;

import java.util.Locale;

/** How a station stands at this moment, worst first: its health, unless that is out of date. */
public enum Condition {
  DOWN,
  /** Its status has not been renewed, so nothing is known of it now. */
  STALE,
  DEGRADED,
  WARMING_UP,
  OK,
  /** Its source was a file, which has been read to the end. */
  ENDED;

  /** The name in JSON and metric labels, such as {@code warming_up}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
