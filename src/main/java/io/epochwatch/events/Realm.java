package io.epochwatch.events;

/** Whether the data behind an incident or a coordinate solution are live, recorded or simulated. */
public enum Realm implements JsonConstant {
  LIVE,
  RECORDED,
  SIMULATED,
  /** A realm of a later release. */
  UNKNOWN
}
