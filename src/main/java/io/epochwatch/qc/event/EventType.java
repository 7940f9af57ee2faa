package io.epochwatch.qc.event;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Keyed;
import org.jspecify.annotations.Nullable;

/**
 * The types of station event. The lower-case name is the event's {@code type} field, and each
 * constant holds the function that parses such an event from JSON.
 */
public enum EventType implements Keyed {
  SLIP(Slip::read),
  CLOCK_JUMP(ClockJump::read),
  DISPLACEMENT(Displacement::read),
  GAP(Gap::read),
  LINK(LinkChange::read),
  HEALTH(HealthChange::read),
  IONOSPHERE(IonosphereChange::read),
  METADATA(MetadataChange::read),
  /** A summary is not parsed, because its JSON lacks the raw counts that it was computed from. */
  SUMMARY((time, json) -> null);

  /** Throws {@link IllegalArgumentException} if a field is missing or has an unknown value. */
  interface Reader {
    @Nullable Finding read(GpsTime time, JsonNode json);
  }

  @SuppressWarnings("ImmutableEnumChecker")
  final Reader reader;

  EventType(Reader reader) {
    this.reader = reader;
  }
}
