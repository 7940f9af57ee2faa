package io.epochwatch.qc.evidence;

/** Whether a station's data come. */
public enum DataFlow {
  /** From a file or a replay. Its rounds follow its data, and not the ingester's clock. */
  RECORDING,
  STREAMING,
  /** The link is broken or silent, but the station is not down yet. */
  FAILING,
  DOWN,
  /** The file has ended or the station was removed: nobody need wait for it. */
  LEAVING
}
