package io.epochwatch.events;

/**
 * Epochs are missing. The event is dated at the first epoch after the gap.
 *
 * @param seconds the time between the epochs on either side of the gap
 */
public record GapEvent(Envelope envelope, String station, double seconds, long missedEpochs)
    implements StationEvent {
  static GapEvent read(Envelope envelope, Fields json) {
    return new GapEvent(
        envelope, json.text("station"), json.number("seconds"), json.integer("missedEpochs"));
  }
}
