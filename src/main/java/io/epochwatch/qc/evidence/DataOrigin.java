package io.epochwatch.qc.evidence;

import io.epochwatch.text.Keyed;

/**
 * Whether a station's data are live, recorded or simulated. Stations of different origins are never
 * compared with each other. Incident events publish it as {@code realm}.
 */
public enum DataOrigin implements Keyed {
  LIVE,
  RECORDED,
  SIMULATED;

  public static DataOrigin of(boolean simulated, boolean recorded) {
    return simulated ? SIMULATED : recorded ? RECORDED : LIVE;
  }
}
