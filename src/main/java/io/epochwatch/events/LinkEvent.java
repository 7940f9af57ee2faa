package io.epochwatch.events;

/**
 * The connection to a station's caster or receiver has changed its state.
 *
 * @param detail the reason in words, or empty
 */
public record LinkEvent(
    Envelope envelope, String station, State state, State previous, String caster, String detail)
    implements StationEvent {
  /** The states of a connection, which {@code docs/reference/sources.md} explains. */
  public enum State implements JsonConstant {
    CONNECTING,
    UP,
    STALLED,
    CLOSED,
    UNREACHABLE,
    TLS_FAILED,
    UNAUTHORIZED,
    FORBIDDEN,
    UNKNOWN_MOUNTPOINT,
    BAD_RESPONSE,
    ENDED,
    RETIRED,
    /** A state of a later release. */
    UNKNOWN
  }

  static LinkEvent read(Envelope envelope, Fields json) {
    return new LinkEvent(
        envelope,
        json.text("station"),
        json.constant("state", State.UNKNOWN),
        json.constant("previous", State.UNKNOWN),
        json.text("caster"),
        json.text("detail"));
  }
}
