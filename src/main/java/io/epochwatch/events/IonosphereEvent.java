package io.epochwatch.events;

import org.jspecify.annotations.Nullable;

/**
 * The ionosphere over a station has become disturbed, or quiet again. A station begins as quiet.
 *
 * @param rotiTecuPerMinute the median rate of TEC index (ROTI); null if it is no longer known
 */
public record IonosphereEvent(
    Envelope envelope, String station, Level level, @Nullable Double rotiTecuPerMinute)
    implements StationEvent {
  /** How active the ionosphere is. */
  public enum Level implements JsonConstant {
    QUIET,
    DISTURBED,
    /** A level of a later release. */
    UNKNOWN
  }

  static IonosphereEvent read(Envelope envelope, Fields json) {
    return new IonosphereEvent(
        envelope,
        json.text("station"),
        json.constant("level", Level.UNKNOWN),
        json.optionalNumber("rotiTecuPerMinute"));
  }
}
