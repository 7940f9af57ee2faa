package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Keyed;
import java.io.IOException;

/**
 * The event for the ionosphere over a station becoming disturbed, or quiet again, as measured by
 * the rate of TEC index (ROTI). It does not change the station's health.
 */
public record IonosphereChange(GpsTime time, Level level, double rotiTecuPerMinute)
    implements Finding {

  /** A station begins as quiet, without an event. */
  public enum Level implements Keyed {
    QUIET,
    DISTURBED;

    public static Level of(boolean disturbed) {
      return disturbed ? DISTURBED : QUIET;
    }
  }

  @Override
  public EventType type() {
    return EventType.IONOSPHERE;
  }

  @Override
  public void writeFields(JsonGenerator json) throws IOException {
    json.writeStringField("level", level.key());
    Decimals.number(json, "rotiTecuPerMinute", rotiTecuPerMinute, 2);
  }
}
