package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import java.io.IOException;

/**
 * The event for a reset of the receiver's clock by whole milliseconds. {@code code}, {@code phase}
 * and {@code timeTag} say which of the three jumped.
 */
public record ClockJump(
    GpsTime time, int milliseconds, boolean code, boolean phase, boolean timeTag)
    implements Finding {

  @Override
  public EventType type() {
    return EventType.CLOCK_JUMP;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    json.writeNumberField("milliseconds", milliseconds);
    json.writeBooleanField("code", code);
    json.writeBooleanField("phase", phase);
    json.writeBooleanField("timeTag", timeTag);
  }
}
