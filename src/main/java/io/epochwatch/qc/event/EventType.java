package io.epochwatch.qc.event;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Keyed;
import org.jspecify.annotations.Nullable;

/** The values of an event's {@code type}, each with the reader of its finding. */
public enum EventType implements Keyed {
  SLIP(Slip::read),
  CLOCK_JUMP(ClockJump::read),
  DISPLACEMENT(Displacement::read),
  GAP(Gap::read),
  LINK(LinkChange::read),
  HEALTH(HealthChange::read),
  IONOSPHERE(IonosphereChange::read),
  METADATA(MetadataChange::read),
  /** Its figures do not give back the tally that they were worked out from. */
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
