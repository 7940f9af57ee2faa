package io.epochwatch.events;

/** The antenna has moved and come to rest. The event is dated at the start of the movement. */
public record DisplacementEvent(
    Envelope envelope, String station, double eastMeters, double northMeters, double upMeters)
    implements StationEvent {
  static DisplacementEvent read(Envelope envelope, Fields json) {
    return new DisplacementEvent(
        envelope,
        json.text("station"),
        json.number("east"),
        json.number("north"),
        json.number("up"));
  }
}
