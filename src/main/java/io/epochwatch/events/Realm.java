package io.epochwatch.events;

/** Where the data behind an incident or a coordinate solution come from. */
public enum Realm implements JsonConstant {
  LIVE,
  RECORDED,
  SIMULATED,
  /** A realm of a later release. */
  UNKNOWN
}
