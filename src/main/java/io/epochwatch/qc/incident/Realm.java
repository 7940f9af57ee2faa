package io.epochwatch.qc.incident;

import io.epochwatch.text.Keyed;

/** Where a station's data come from. Stations of two realms never witness for each other. */
public enum Realm implements Keyed {
  LIVE,
  RECORDED,
  SIMULATED
}
