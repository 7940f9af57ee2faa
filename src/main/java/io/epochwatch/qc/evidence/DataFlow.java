package io.epochwatch.qc.evidence;

/**
 * The state of a station's data stream, as its {@link Evidence} reports it to the network engine.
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
