package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The event for the cycle slips of one satellite at one epoch. Its time is that of the first epoch
 * after the slips.
 *
 * @param sizes the slipped signals, in signal order
 * @param flagged whether the receiver reported a loss of lock
 * @param detected whether the observations themselves show a jump
 */
public record Slip(
    GpsTime time, Satellite satellite, List<Size> sizes, boolean flagged, boolean detected)
    implements Finding {

  /** One signal's jump in whole cycles, or null where that is not certain. */
  public record Size(Signal signal, @Nullable Long cycles) {}

  @Override
  public EventType type() {
    return EventType.SLIP;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    json.writeStringField("satellite", satellite.toString());
    json.writeObjectFieldStart("cycles");
    for (Slip.Size size : sizes) {
      Long cycles = size.cycles();
      if (cycles == null) {
        json.writeNullField(size.signal().code());
      } else {
        json.writeNumberField(size.signal().code(), cycles);
      }
    }
    json.writeEndObject();
    json.writeBooleanField("flagged", flagged);
    json.writeBooleanField("detected", detected);
  }
}
