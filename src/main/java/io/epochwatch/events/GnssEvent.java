package io.epochwatch.events;

import java.time.Instant;
import java.time.LocalDateTime;

/**
 * A value of the topics {@code gnss.events}, {@code gnss.incidents} and {@code gnss.coordinates},
 * or a line of {@code epochwatch check --events}. Test for the types that you want:
 *
 * <pre>{@code
 * if (event instanceof HealthEvent health && health.state() == HealthEvent.State.DOWN) { ... }
 * }</pre>
 *
 * <p>What a later release of the monitor adds never breaks a reader. A new type is an {@link
 * UnknownEvent}, a new cause or state is the constant {@code UNKNOWN}, and a new field stays in
 * {@link #json}.
 */
public sealed interface GnssEvent permits StationEvent, IncidentEvent, UnknownEvent {
  /**
   * Reads one event.
   *
   * @throws IllegalArgumentException unless the text is one JSON object with a type and its times
   */
  static GnssEvent parse(String json) {
    return EventParser.parse(json);
  }

  /** The fields that all types share. */
  Envelope envelope();

  /** A hash of the content, with which a consumer can drop duplicates. */
  default String id() {
    return envelope().id();
  }

  /** The type as the JSON names it, such as {@code clock_jump}. */
  default String type() {
    return envelope().type();
  }

  default Instant time() {
    return envelope().time();
  }

  /** The same moment on the GPS time scale, which has no leap seconds. */
  default LocalDateTime gpsTime() {
    return envelope().gpsTime();
  }

  /** The text as it was published, with any fields that this library does not know. */
  default String json() {
    return envelope().json();
  }
}
