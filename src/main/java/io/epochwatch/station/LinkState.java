package io.epochwatch.station;

import io.epochwatch.text.Keyed;

/**
 * The state of the ingester's connection to a station's source and, if it has failed, the kind of
 * failure. It is carried in each {@link Heartbeat}, and published in events and metrics.
 */
public enum LinkState implements Keyed {
  /** No attempt has ended yet, or the source has answered and no observation has come so far. */
  CONNECTING,
  /** Valid observations have come over the present connection. */
  UP,
  /** The socket stayed open without a valid observation until the time-out. */
  STALLED,
  /** The source closed the connection. */
  CLOSED,
  /** No such host, connection refused, or no answer. */
  UNREACHABLE,
  TLS_FAILED,
  /** HTTP 401. */
  UNAUTHORIZED,
  /** HTTP 403. */
  FORBIDDEN,
  /** HTTP 404, or a sourcetable in answer to a mountpoint. */
  UNKNOWN_MOUNTPOINT,
  /** Any other answer that is not a stream, or a stream or file that cannot be used. */
  BAD_RESPONSE,
  /** A file has been read to its end. */
  ENDED,
  /** The operator has removed the station: its state and metrics go. */
  RETIRED
}
