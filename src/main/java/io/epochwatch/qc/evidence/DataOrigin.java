package io.epochwatch.qc.evidence;

import io.epochwatch.text.Keyed;

/** Where a station's data come from. Stations of two realms never witness for each other. */
public enum DataOrigin implements Keyed {
  LIVE,
  RECORDED,
  SIMULATED
}
