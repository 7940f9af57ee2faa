package io.epochwatch.qc.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.GpsTime;
import java.io.IOException;

/**
 * Something that the station engine found in a station's data, such as a cycle slip, a gap or a
 * change of health. It becomes an {@link Event} when the station's name and the UTC time are added.
 */
public interface Finding {

  /**
   * Returns the time tag of the epoch that the finding belongs to, or the time of the heartbeat
   * that caused it.
   */
  GpsTime time();

  EventType type();

  /** Writes the JSON fields that are specific to this type of finding. */
  void writeFields(JsonGenerator json) throws IOException;
}
