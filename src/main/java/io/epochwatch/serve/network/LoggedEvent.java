package io.epochwatch.serve.network;

import io.epochwatch.events.GnssEvent;
import io.epochwatch.events.GnssEventDeserializer;
import io.epochwatch.events.StationEvent;
import io.epochwatch.events.UnknownEvent;
import java.time.Instant;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One event in a station's {@link EventLog}: its JSON as it was published, and the fields by which
 * the API filters and sorts it.
 */
public record LoggedEvent(String station, String type, Instant time, String json) {
  /** A total order, so that every instance keeps and lists the same events. */
  static final Comparator<LoggedEvent> OLDEST_FIRST =
      Comparator.comparing(LoggedEvent::time).thenComparing(LoggedEvent::json);

  private static final int MAX_BYTES = 16_384;

  /**
   * Returns null unless the bytes are an event of a station, which may be of an unknown type. It
   * interns the names and drops the parsed fields, because many thousands of events are kept.
   */
  static @Nullable LoggedEvent read(byte[] json) {
    GnssEvent event = json.length > MAX_BYTES ? null : GnssEventDeserializer.read(json);
    if (event instanceof StationEvent known) {
      return of(known.station(), known);
    }
    return event instanceof UnknownEvent unknown && unknown.station() != null
        ? of(unknown.station(), unknown)
        : null;
  }

  private static LoggedEvent of(String station, GnssEvent event) {
    return new LoggedEvent(station.intern(), event.type().intern(), event.time(), event.json());
  }
}
