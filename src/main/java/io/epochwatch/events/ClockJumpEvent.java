package io.epochwatch.events;

/**
 * The receiver reset its clock by whole milliseconds. {@code code}, {@code phase} and {@code
 * timeTag} say which of the three jumped.
 */
public record ClockJumpEvent(
    Envelope envelope,
    String station,
    long milliseconds,
    boolean code,
    boolean phase,
    boolean timeTag)
    implements StationEvent {
  static ClockJumpEvent read(Envelope envelope, Fields json) {
    return new ClockJumpEvent(
        envelope,
        json.text("station"),
        json.integer("milliseconds"),
        json.flag("code"),
        json.flag("phase"),
        json.flag("timeTag"));
  }
}
