package io.epochwatch.station;

import io.epochwatch.text.Keyed;

/** How the connection to a station's source stands. */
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
