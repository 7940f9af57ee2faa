package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Decimals;
import java.io.IOException;

/**
 * The event for one or more missing epochs in a row. Its time is that of the first epoch after the
 * gap.
 *
 * @param seconds the time between the epochs on either side of the gap
 */
public record Gap(GpsTime time, double seconds, long missedEpochs) implements Finding {

  @Override
  public EventType type() {
    return EventType.GAP;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    Decimals.number(json, "seconds", seconds, 3);
    json.writeNumberField("missedEpochs", missedEpochs);
  }
}
