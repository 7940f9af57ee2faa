package io.epochwatch.qc.evidence;

/**
 * Whether a station's data are a recording, are streaming, have stopped or have ended for good.
 * Each station reports it in its {@link Evidence} and its phase snapshots, so that the checks which
 * compare stations can notice a shared outage, and know which stations to wait for.
 */
public enum DataFlow {
  /**
   * The data come from a file or a replay, so windows follow the time tags and not the ingester's
   * clock.
   */
  RECORDING,
  STREAMING,
  /** The link is broken or silent, but the station is not down yet. */
  FAILING,
  DOWN,
  /** The file has ended or the station was removed, so the network engine need not wait for it. */
  LEAVING
}
