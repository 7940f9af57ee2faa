package io.epochwatch.serve.network;

import io.epochwatch.qc.event.PublishedEvent;
import java.time.Instant;
import java.util.Comparator;

/**
 * One event in a station's {@link EventLog}: its JSON as it was published, and the fields by which
 * the API filters and sorts it.
 */
public record LoggedEvent(String station, String type, Instant time, String json) {
  /** A total order, so that every instance keeps and lists the same events. */
  static final Comparator<LoggedEvent> OLDEST_FIRST =
      Comparator.comparing(LoggedEvent::time).thenComparing(LoggedEvent::json);

  /** Interns the names and drops the parsed finding, because many thousands of events are kept. */
  static LoggedEvent of(PublishedEvent event) {
    return new LoggedEvent(
        event.station().intern(), event.type().intern(), event.time(), event.json());
  }
}
