package io.epochwatch.serve.network;

import io.epochwatch.qc.event.PublishedEvent;
import java.time.Instant;
import java.util.Comparator;

/** An event as it was published, with the fields by which it is looked up. */
public record LoggedEvent(String station, String type, Instant time, String json) {
  /** A total order, so that every instance keeps and lists the same events. */
  static final Comparator<LoggedEvent> OLDEST_FIRST =
      Comparator.comparing(LoggedEvent::time).thenComparing(LoggedEvent::json);

  /** Many thousands are kept, so they share their names and do not keep the finding. */
  static LoggedEvent of(PublishedEvent event) {
    return new LoggedEvent(
        event.station().intern(), event.type().intern(), event.time(), event.json());
  }
}
